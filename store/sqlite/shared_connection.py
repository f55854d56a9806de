"""The usual connection, which shares the write-ahead log and its index with all others.

Every checkpoint is made here: under the write lock, with a new nonce, and never past a reader. So
safety rests on no POSIX lock, and the race between a checkpoint and a write in SQLite before 3.51.3
cannot occur.
"""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import ClassVar
from weakref import WeakValueDictionary

from hiero.errors import ModelError
from hiero.files import folder_locked, stamp
from hiero.store.sqlite.connection import BUSY_SECONDS, Connection, ReplacedError
from hiero.store.sqlite.log import Log
from hiero.store.sqlite.log_index import LogIndex
from hiero.store.sqlite.main_file import MainFile
from hiero.store.sqlite.nonces import Nonce, new_number, write_nonce
from hiero.store.sqlite.pragmas import (
    SYNCHRONOUS_FULL,
    SYNCHRONOUS_NORMAL,
    IgnoredPragmaError,
    set_pragma,
)

MAX_LOG_BYTES = 4 << 20
"""A write that leaves the log larger than this is followed by a checkpoint."""
_PATIENCE_SECONDS = (0.25, 2.0)
"""The oldest reader that a checkpoint waits for: per `MAX_LOG_BYTES` of log, and at most."""
INDEX_NOT_READY = (sqlite3.SQLITE_READONLY_RECOVERY, sqlite3.SQLITE_READONLY_CANTINIT)
"""The errors that a read-only connection gets while a writer is building the log's index."""
_RETRY_SECONDS = (0.001, 0.01, 0.05, 0.2, 0.5)


class SharedConnection(Connection):
    _in_process: ClassVar[WeakValueDictionary[int, "SharedConnection"]] = WeakValueDictionary()
    """This process's connections. SQLite maps one index for all of them that have the same file, so
    none may keep an index that was replaced."""

    def __init__(self, file: MainFile, refusal: str | None, index: LogIndex | None) -> None:
        """`index` is None if the log has no index yet."""
        self._close_those_with_an_old_index(file)
        super().__init__(file, refusal)
        self._log = Log(file.path)
        announced = file.announce_reader()
        try:
            self._version = self._first_read()
            set_pragma(self.raw, "wal_autocheckpoint", 0)
            self._index = index or LogIndex(file, self._log, writable=not refusal)
            self._index.keep()
            if not refusal and not self._index.read().is_signed:
                self._share_with_group()
                self._index.sign(self._nonce, self._nonce)
            self._inodes, self._seen = self._find_inodes(), self._index.read()
        except BaseException:
            self.raw.close()
            raise
        finally:
            file.release(announced)
        self._in_process[id(self)] = self

    def close(self) -> None:
        """Checkpoints if nobody is in the way. The last connection to close removes the log."""
        self._in_process.pop(id(self), None)
        with ExitStack() as lock:
            with suppress(OSError, sqlite3.Error, ModelError):  # Commits are safe in the log.
                if not self.refusal and self.is_current():
                    self.raw.rollback()
                    lock.enter_context(folder_locked(self.file.path.parent, wait=False))
                    if self.is_current() and (not self._log.size() or self._checkpoint(0)):
                        self.file.close()
            super().close()
            self._index.close()

    def begin_reading(self) -> None:
        self._announced = self.file.announce_reader()
        super().begin_reading()
        if self.refusal:
            if self._first_read() != self._version:  # The model's owner has migrated it.
                self.retired = True
                raise ReplacedError(self.file.path)
            self._index.keep()

    @contextmanager
    def writing(self) -> Iterator[None]:
        if not self._log.starts_with_nonce():
            # The checkpoint renews the nonce, so that an earlier copy of the file does not match
            # the log of these writes.
            with suppress(OSError, sqlite3.OperationalError):
                self._checkpoint(_PATIENCE_SECONDS[0])
            self._log_current_nonce()
        with self._index.appending():
            yield
        if not self.is_current():
            raise ReplacedError(self.file.path)
        if (excess := self._log.size() / MAX_LOG_BYTES) > 1:
            least, most = _PATIENCE_SECONDS
            # The write is safe in the log, whatever becomes of the checkpoint.
            with suppress(OSError, sqlite3.OperationalError, IgnoredPragmaError):
                if self._checkpoint(min(least * excess, most)):
                    self._log_current_nonce()

    def _checkpoint(self, patience: float) -> bool:
        """Copies the log into the file and empties it. False if a reader is in the way."""
        if self.file.has_reader(older_than=patience):
            return False
        self._log_current_nonce()
        self._log_nonce(number := new_number())
        # This read also sets an SQLite read mark at the log's end, for read-only processes, which
        # cannot set one.
        new = Nonce(number, self.raw.execute("PRAGMA schema_version").fetchall()[0][0])
        if not (self.file.wait_for_readers(patience) and self.is_current()):
            return False
        self._index.sign(self._seen.nonce, new)
        self.raw.execute("PRAGMA busy_timeout = 0")
        try:
            _, frames, copied = self.raw.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchone()
            if self.file.nonce() == new:
                self._index.sign(new, new)
            # Once every frame is copied, new readers do not use the log.
            if copied == frames and self.file.wait_for_readers(patience):
                self.raw.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()
        finally:
            self.raw.execute(f"PRAGMA busy_timeout = {BUSY_SECONDS * 1000}")
        return not self._log.size()

    def _log_current_nonce(self) -> None:
        """Writes the file's nonce into the log, which shows that the log belongs to the file."""
        if not (self.is_current() and self._seen.nonce):
            raise ReplacedError(self.file.path)
        self._log_nonce(self._seen.nonce.number)

    def _log_nonce(self, number: int) -> None:
        """Writes a nonce into the log. The next commit or checkpoint flushes it to disk."""
        set_pragma(self.raw, "synchronous", SYNCHRONOUS_NORMAL)
        try:
            with self._index.appending():
                write_nonce(self.raw, number)
        finally:
            set_pragma(self.raw, "synchronous", SYNCHRONOUS_FULL)

    def _first_read(self) -> object:
        """Reads the format version. A read-only process retries while a writer builds the index."""
        for seconds in _RETRY_SECONDS:
            try:
                return self.raw.execute("PRAGMA user_version").fetchall()
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode not in INDEX_NOT_READY:
                    raise
            time.sleep(seconds)
        self.retired = True
        raise ReplacedError(self.file.path)

    def _close_those_with_an_old_index(self, file: MainFile) -> None:
        for reference in self._in_process.valuerefs():
            other = reference()
            if other and other.file.path == file.path and other.file.inode == file.inode:
                if other._find_inodes() == other._inodes:
                    continue
                if other.raw.in_transaction:
                    raise ReplacedError(file.path)
                other.close()

    def _share_with_group(self) -> None:
        """Gives the log and its index the grammar's group. SQLite copies only its permissions."""
        group = os.fstat(self.file.descriptor).st_gid
        for path in (self._log.path, self._index.path):
            with suppress(OSError):
                os.chown(path, -1, group)

    def _find_inodes(self) -> object:
        index = stamp(self._index.path)
        return self._log.inode(), index and index[0]

    def _is_same_grammar(self) -> bool:
        if self._find_inodes() != self._inodes:
            return False
        seen, now = self._seen, self._index.read()
        # An older copy has overwritten the index.
        if self._index.kept and now.commits < seen.commits:
            if not self.refusal:
                self._index.sign(None, None)
            return False
        if (now.signatures, now.nonce) != (seen.signatures, seen.nonce) and not (
            self._index.signature_matches(now) if now.is_signed else now.nonce == seen.nonce
        ):
            return False
        self._seen = now
        return True
