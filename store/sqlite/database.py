"""An open grammar, with its transactions and its errors."""

from __future__ import annotations

import sqlite3
import weakref
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hiero._native import Damaged
from hiero.errors import RESTORE, DiskFullError, HieroError, ModelError
from hiero.files import folder_locked
from hiero.store.sqlite.connecting import connect, lacks_log
from hiero.store.sqlite.connection import ReplacedError
from hiero.store.sqlite.nonces import new_number, write_nonce
from hiero.store.sqlite.pragmas import set_pragma
from hiero.store.sqlite.shared_connection import INDEX_NOT_READY

if TYPE_CHECKING:
    from sqlalchemy import Connection

_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_ERROR)


class Database:
    _sqlalchemy: Connection | None

    def __init__(self, path: Path, *, create: bool = False) -> None:
        self.path = path
        self._is_new = create
        self._holds_write_lock = False
        self._connect()

    def close(self) -> None:
        if self._sqlalchemy and not self._connection.closed:
            self._sqlalchemy.close()
        self._disconnect()

    def is_current(self) -> bool:
        """False once this grammar has to be opened again, as when another has taken its place."""
        return not self._disconnect.alive or self._connection.is_current()

    def refuse_writes(self, reason: str) -> None:
        self._connection.refusal, self.writable = reason, False

    def is_in_use(self) -> bool:
        """Whether a `reading`, `writing` or `write_lock` context is open."""
        return self._holds_write_lock or (not self._connection.closed and self._raw.in_transaction)

    def pragma(self, text: str) -> Any:
        row = self._raw.execute(f"PRAGMA {text}").fetchall()
        return row[0][0] if row else None

    def set_pragma(self, name: str, value: int | str) -> None:
        set_pragma(self._raw, name, value)

    def limit_cache(self, kibibytes: int) -> None:
        """Holds until the next checkpoint, which restores the usual size."""
        if not self._connection.closed:
            self.pragma(f"cache_size = -{kibibytes}")

    def define_function(self, name: str, function: Callable[..., int]) -> None:
        """Lets this connection's own SQL call a function. The model's schema still cannot."""
        self._raw.create_function(name, -1, function, deterministic=True)

    def run(self, sql: str, *parameters: object) -> list[Any]:
        return self._raw.execute(sql, parameters).fetchall()

    def stream(self, sql: str, *parameters: object) -> Iterator[Any]:
        """Yields a query's rows one at a time, for results too large to hold in memory."""
        self._connection.cursors.add(cursor := self._raw.execute(sql, parameters))
        return cursor

    def run_each(self, sql: str, rows: Sequence[Sequence[object]]) -> None:
        self._raw.executemany(sql, rows)

    def change(self, sql: str, *parameters: object) -> int:
        """Runs a statement, and returns how many rows it changed."""
        return self._raw.execute(sql, parameters).rowcount

    def sqlalchemy_connection(self) -> Connection:
        """A connection for changing the schema.

        Call this before starting a transaction, since connecting would end it.
        """
        from sqlalchemy import StaticPool, create_engine

        if self._sqlalchemy is None:
            raw = self._raw
            self._sqlalchemy = create_engine(
                "sqlite://",
                creator=lambda: raw,
                poolclass=StaticPool,
                pool_reset_on_return=None,
                isolation_level="AUTOCOMMIT",  # `reading` and `writing` begin the transactions
            ).connect()
        return self._sqlalchemy

    @contextmanager
    def reporting_errors(self) -> Iterator[None]:
        """Turns SQLite's errors and `Damaged` into hiero's errors, which name the file."""
        try:
            yield
        except Damaged as error:
            raise _damage(self.path, error) from error
        except sqlite3.Error as error:
            raise _explained(self.path, error) from error
        except Exception as error:
            # SQLAlchemy wraps SQLite's errors.
            if isinstance(cause := getattr(error, "orig", None), sqlite3.Error):
                raise _explained(self.path, cause) from error
            raise

    @contextmanager
    def reading(self) -> Iterator[None]:
        """All that is read inside comes from one snapshot."""
        self._require_open()
        with self.reporting_errors():
            if self._raw.in_transaction:
                yield
                return
            try:
                self._connection.begin_reading()
                yield
            finally:
                if (
                    not self._connection.closed
                ):  # A generator may be dropped after its model closes.
                    self._connection.end_reading()

    @contextmanager
    def writing(self) -> Iterator[None]:
        """One transaction: all its writes are on disk when it ends, or none of them are."""
        with self.write_lock(), self.reporting_errors(), self._connection.writing():
            self._raw.execute("BEGIN IMMEDIATE")
            try:
                yield
                self._raw.commit()
            finally:
                self._raw.rollback()

    @contextmanager
    def writing_temporary(self) -> Iterator[None]:
        """Reads one snapshot, and keeps what is written to temporary tables, in memory."""
        self.pragma("temp_store = MEMORY")
        with self.reading():
            yield
            self._raw.commit()

    @contextmanager
    def write_lock(self) -> Iterator[None]:
        """Keeps other writers out, even between transactions. Waits for them without a time
        limit."""
        self._require_open()
        if not self.writable:
            raise self._connection.refuse()
        if not (self._is_new or self.is_in_use()) and lacks_log(self._connection):
            self._restore_log()
        nested = self._holds_write_lock
        with nullcontext() if nested else folder_locked(self._connection.file.path.parent):
            if not self.is_current():
                raise ReplacedError(self._connection.file.path)
            self._holds_write_lock = True
            try:
                yield
            finally:
                self._holds_write_lock = nested

    def release_pages(self, how_many: int) -> bool:
        """Gives up to `how_many` unused pages back to the file system. Returns whether any went."""
        with self.write_lock(), self.reporting_errors():
            if not (before := self.pragma("freelist_count")):
                return False
            with self._connection.writing():
                # Only `executescript` runs this pragma to its end.
                self._raw.executescript(f"PRAGMA incremental_vacuum({how_many})")
            return bool(self.pragma("freelist_count") < before)

    def copy_to(self, path: Path) -> None:
        """Writes the snapshot as a new file that needs no log. The caller flushes it to disk."""
        with self.reading():
            try:
                with closing(sqlite3.connect(path, isolation_level=None)) as copy:
                    copy.execute("PRAGMA locking_mode = EXCLUSIVE")  # Needs no shared memory.
                    copy.execute("PRAGMA journal_mode = OFF")
                    copy.execute("PRAGMA synchronous = OFF")
                    self._raw.backup(copy)
                    write_nonce(copy, new_number())
                    # `close` would checkpoint too, but would hide a failure.
                    copy.execute("PRAGMA wal_checkpoint").fetchall()
            except sqlite3.OperationalError as error:
                raise _explained(path, error) from error

    def _connect(self) -> None:
        try:
            with self.reporting_errors():
                self._connection = connect(self.path, create=self._is_new)
        except OSError as error:
            raise ModelError(f"{error.filename or self.path}: {error.strerror}") from error
        self._disconnect = weakref.finalize(self, self._connection.close)
        self._raw = self._connection.raw
        self.writable = self._connection.refusal is None
        self._sqlalchemy = None

    def _restore_log(self) -> None:
        """Puts a copy that SQLite made back into WAL mode, where no reader holds up a write."""
        old = self._connection
        with folder_locked(old.file.path.parent), self.reporting_errors():
            if not old.is_current():
                raise ReplacedError(self.path)
            self.set_pragma("journal_mode", "wal")
        # Connecting may take the write lock, and the old connection must be gone by then.
        inode = old.file.inode
        old.close()
        self._connect()
        if self._connection.file.inode != inode:
            self._connection.close()
            raise ReplacedError(self.path)

    def _require_open(self) -> None:
        if not self._disconnect.alive:
            raise ModelError(f"{self.path}: the model is closed")
        if self._connection.closed:
            raise ReplacedError(self.path)


def _damage(path: Path, cause: BaseException) -> ModelError:
    return ModelError(f"{path}: the grammar is damaged: {cause}; {RESTORE}")


def _explained(path: Path, error: BaseException) -> HieroError:
    extended = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT)
    code = extended & 0xFF
    if extended in INDEX_NOT_READY:
        return ReplacedError(path)
    if code == sqlite3.SQLITE_NOTADB:
        return ModelError(f"{path}: not a hiero grammar: {error}; {RESTORE}")
    if code in _DAMAGE:
        return _damage(path, error)
    if code == sqlite3.SQLITE_FULL:
        return DiskFullError(f"{path}: {error}")
    if code == sqlite3.SQLITE_IOERR:
        return HieroError(f"{path}: {error}; the disk may be full")
    return HieroError(f"{path}: {error}")
