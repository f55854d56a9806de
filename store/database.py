"""A connection to a grammar, with its transactions and its errors."""

import fcntl
import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from sqlalchemy import ClauseElement, StaticPool, create_engine
from sqlalchemy.exc import DBAPIError

from hiero._native import Damaged
from hiero.errors import HieroError, ModelError
from hiero.store.folder import stamp

_BUSY_SECONDS = 60
_MAX_LOG_BYTES = 4 << 20
_CHECKPOINT_MILLISECONDS = 2000
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_ERROR)


class Database:
    def __init__(self, path: Path, *, create: bool = False) -> None:
        self.path = path
        self._log = path.with_name(f"{path.name}-wal")
        self.writable = create or (os.access(path, os.W_OK) and os.access(path.parent, os.W_OK))
        # SQLite cannot make its log in a read-only folder. With no log there is no writer either,
        # and `is_current` notices one that starts later.
        self._frozen = not self.writable and not self._log.exists()
        mode = "rwc" if create else "rw" if self.writable else "ro"
        address = f"{path.absolute().as_uri()}?mode={mode}&immutable={int(self._frozen)}"
        self._turn_taken = False
        with self.reporting_errors():
            self._raw = sqlite3.connect(
                address, _BUSY_SECONDS, isolation_level=None, check_same_thread=False, uri=True
            )
            self._engine = create_engine(
                "sqlite://",
                creator=lambda: self._raw,
                poolclass=StaticPool,
                isolation_level="AUTOCOMMIT",  # `reading` and `writing` begin the transactions
            )
            self.connection = self._engine.connect()
            self._raw.execute("PRAGMA trusted_schema = OFF")
        self._identity = self._identify()

    def close(self) -> None:
        self.connection.close()
        self._engine.dispose()

    def is_current(self) -> bool:
        """False once another file has taken this one's place."""
        return self._identify() == self._identity

    def pragma(self, text: str) -> Any:
        row = self._raw.execute(f"PRAGMA {text}").fetchall()
        return row[0][0] if row else None

    def compile(self, statement: ClauseElement) -> "Query":
        return Query(self._raw, str(statement.compile(self._engine)))

    @contextmanager
    def reporting_errors(self) -> Iterator[None]:
        try:
            yield
        except Damaged as error:
            raise ModelError(f"{self.path}: the grammar is damaged: {error}") from error
        except DBAPIError as error:
            raise self._explained(error.orig or error) from error
        except sqlite3.Error as error:
            raise self._explained(error) from error

    @contextmanager
    def reading(self) -> Iterator[None]:
        """All that is read inside comes from one snapshot."""
        if self._raw.in_transaction:
            with self.reporting_errors():
                yield
            return
        with self.reporting_errors():
            self._raw.execute("BEGIN")
            try:
                yield
            finally:
                self._raw.rollback()

    @contextmanager
    def writing(self) -> Iterator[None]:
        """All that is written inside is on disk when it ends, or none of it is."""
        with self.turn_to_write(), self.reporting_errors():
            self._raw.execute("BEGIN IMMEDIATE")
            try:
                yield
                self._raw.commit()
            finally:
                self._raw.rollback()
            self._shorten_log()

    @contextmanager
    def turn_to_write(self) -> Iterator[None]:
        """Waits for other writers however long, and keeps them out between transactions."""
        if not self.writable:
            raise ModelError(f"{self.path}: the model is read-only")
        if self._turn_taken:
            yield
            return
        folder = os.open(self.path.parent, os.O_RDONLY)
        try:
            fcntl.flock(folder, fcntl.LOCK_EX)
            if not self.is_current():
                raise ModelError(f"{self.path}: the model was replaced meanwhile; try again")
            self._turn_taken = True
            yield
        finally:
            self._turn_taken = False
            os.close(folder)

    def release_pages(self, how_many: int) -> bool:
        """Gives unused pages back to the file system. Returns whether it could."""
        with self.turn_to_write(), self.reporting_errors():
            before = self.pragma("freelist_count")
            # Only a script runs this pragma to its end.
            self._raw.executescript(f"PRAGMA incremental_vacuum({how_many})")
            self._shorten_log()
            return bool(self.pragma("freelist_count") < before)

    def _shorten_log(self) -> None:
        """SQLite's own checkpoints never wait for readers, so beside a busy one the log grows."""
        log = stamp(self._log)
        if log and log[1] > _MAX_LOG_BYTES:
            self.pragma(f"busy_timeout = {_CHECKPOINT_MILLISECONDS}")
            with suppress(sqlite3.OperationalError):  # The update is safe in the log regardless.
                self.pragma("wal_checkpoint(TRUNCATE)")
            self.pragma(f"busy_timeout = {_BUSY_SECONDS * 1000}")

    def _identify(self) -> object:
        own = stamp(self.path)
        return (own, self._log.exists()) if self._frozen else own and own[0]

    def _explained(self, error: BaseException) -> HieroError:
        code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF
        if code == sqlite3.SQLITE_NOTADB:
            return ModelError(f"{self.path}: not a hiero grammar: {error}")
        if code in _DAMAGE:
            return ModelError(f"{self.path}: the grammar is damaged: {error}")
        if code == sqlite3.SQLITE_IOERR:
            return HieroError(f"{self.path}: {error}; the disk may be full")
        return HieroError(f"{self.path}: {error}")


class Query:
    """A statement compiled once and run on the driver's connection: for what runs many times."""

    def __init__(self, connection: sqlite3.Connection, sql: str) -> None:
        self._connection = connection
        self._sql = sql

    def __call__(self, *parameters: object) -> list[Any]:
        return self._connection.execute(self._sql, parameters).fetchall()

    def for_each(self, rows: Sequence[Sequence[object]]) -> None:
        self._connection.executemany(self._sql, rows)
