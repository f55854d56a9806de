"""The two kinds of SQLite connection that share no write-ahead log with other processes."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from weakref import WeakSet

from hiero.errors import ModelError
from hiero.files import stamp
from hiero.store.sqlite.locks import ByteRange
from hiero.store.sqlite.log import Log
from hiero.store.sqlite.log_index import index_path
from hiero.store.sqlite.main_file import MainFile
from hiero.store.sqlite.nonces import new_number, write_nonce
from hiero.store.sqlite.pragmas import set_pragma

BUSY_SECONDS = 60
READ_ONLY = "the model is read-only"


class ReplacedError(ModelError):
    """The grammar changed under a connection, and must be reopened. Its argument is the path."""

    def __str__(self) -> str:
        return f"{self.args[0]}: the model was replaced meanwhile; try again"


class Connection:
    """A plain connection, for a file with a rollback journal, such as one that is being built."""

    _announced: ByteRange | None = None
    """The byte that this connection has locked to show that it is reading."""

    def __init__(self, file: MainFile, refusal: str | None, options: str = "") -> None:
        self.file = file
        self.refusal = refusal
        """Why this connection cannot write, or None if it can."""
        self.retired = self.closed = False
        self.cursors: WeakSet[sqlite3.Cursor] = WeakSet()
        """Cursors to close first. An open one would keep SQLite connected after our locks end."""
        self._process = os.getpid()
        self._nonce, self._has_rollback_journal = file.nonce(), file.has_rollback_journal()
        address = f"{file.path.as_uri()}?mode={'ro' if refusal else 'rw'}{options}"
        self.raw = sqlite3.connect(
            address, BUSY_SECONDS, isolation_level=None, check_same_thread=False, uri=True
        )
        if not file.is_in_place():  # SQLite may have opened a file that replaced `file`.
            self.raw.close()
            raise ReplacedError(file.path)

    def close(self) -> None:
        self.retired = self.closed = True
        while self.cursors:
            self.cursors.pop().close()
        self.raw.close()
        self.file.close()

    def is_current(self) -> bool:
        """False if the file was replaced, or in a forked child, which needs locks of its own."""
        usable = not self.retired and self._process == os.getpid()
        return usable and self.file.is_in_place() and self._is_same_grammar()

    def refuse(self) -> ModelError:
        return ModelError(f"{self.file.path}: {self.refusal}")

    def begin_reading(self) -> None:
        """`end_reading` must follow, even if this fails."""
        self.raw.execute("BEGIN")

    def end_reading(self) -> None:
        self.raw.rollback()
        if self._announced:
            self.file.release(self._announced)
            self._announced = None

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Surrounds a write transaction. The caller holds the write lock."""
        yield
        if (nonce := self.file.nonce()) and not nonce.number:
            write_nonce(self.raw, new_number())
        self._nonce = self.file.nonce()

    def _is_same_grammar(self) -> bool:
        has_gained_log = self._has_rollback_journal and not self.file.has_rollback_journal()
        return self._nonce in (None, self.file.nonce()) and not has_gained_log


class FrozenConnection(Connection):
    """Reads the files as they were when it opened them, and is not current once they change.

    SQLite takes no locks for this connection, so it takes its own to keep checkpoints away.
    """

    def __init__(self, file: MainFile, refusal: str, *, for_now: bool = False) -> None:
        self._for_now = for_now
        self.file, self._log, self._index = file, Log(file.path), index_path(file.path)
        self._announce()  # SQLite also reads while opening, outside any transaction.
        self._stamps = self._take_stamps()
        if self._log.has_commit() and self._log.fits(file.nonce()):
            super().__init__(file, refusal, "&vfs=unix-none")
            set_pragma(self.raw, "locking_mode", "exclusive")  # Indexes the log in memory.
        else:
            super().__init__(file, refusal, "&immutable=1")

    def refuse(self) -> ModelError:
        self.retired |= self._for_now  # The next attempt gets a new connection.
        return super().refuse()

    def begin_reading(self) -> None:
        if not self._announced:
            self._announce()
            if self.file.is_in_place() and not self._is_same_grammar():
                raise ReplacedError(self.file.path)
        super().begin_reading()

    def _announce(self) -> None:
        with suppress(OSError):  # Nobody writes on a file system that has no locks.
            self._announced = self.file.announce_reader(worth_waiting_for=False)

    def _is_same_grammar(self) -> bool:
        return self._take_stamps() == self._stamps

    def _take_stamps(self) -> object:
        return self.file.nonce(), stamp(self.file.path), stamp(self._log.path), self._index.exists()
