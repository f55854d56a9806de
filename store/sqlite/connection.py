"""SQLite's connection to a grammar, in the two forms that share no log with anyone."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from weakref import WeakSet

from hiero.errors import ModelError
from hiero.files import stamp
from hiero.store.sqlite.locks import Bytes
from hiero.store.sqlite.log import Log
from hiero.store.sqlite.log_index import index_path
from hiero.store.sqlite.main_file import MainFile
from hiero.store.sqlite.marks import new_number, write_mark

BUSY_SECONDS = 60
READ_ONLY = "the model is read-only"


class ReplacedError(ModelError):
    """Takes the grammar's path."""

    def __str__(self) -> str:
        return f"{self.args[0]}: the model was replaced meanwhile; try again"


class Connection:
    """As it stands, for a file with a rollback journal, such as one that is being made."""

    _announced: Bytes | None = None

    def __init__(self, file: MainFile, refusal: str | None, options: str = "") -> None:
        self.file = file
        self.refusal = refusal
        """Why it cannot write."""
        self.retired = self.closed = False
        self.cursors: WeakSet[sqlite3.Cursor] = WeakSet()
        """One left open would put off SQLite's closing until our locks were gone."""
        self._process = os.getpid()
        self._mark = file.mark()
        address = f"{file.path.as_uri()}?mode={'ro' if refusal else 'rw'}{options}"
        self.raw = sqlite3.connect(
            address, BUSY_SECONDS, isolation_level=None, check_same_thread=False, uri=True
        )
        if not file.is_in_place():  # SQLite may have opened a file that we know nothing of.
            self.raw.close()
            raise ReplacedError(file.path)

    def close(self) -> None:
        self.retired = self.closed = True
        while self.cursors:
            self.cursors.pop().close()
        self.raw.close()
        self.file.close()

    def is_current(self) -> bool:
        """A forked child needs a connection and locks of its own."""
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
        """Around a write transaction, in the writers' turn."""
        yield
        if (mark := self.file.mark()) and not mark.number:
            write_mark(self.raw, new_number())
        self._mark = self.file.mark()

    def _is_same_grammar(self) -> bool:
        return self._mark in (None, self.file.mark())


class FrozenConnection(Connection):
    """Reads the files as they were when it opened them, and is not current once they change.

    SQLite takes no locks for it, so its own keep checkpoints away while it reads.
    """

    def __init__(self, file: MainFile, refusal: str, *, for_now: bool = False) -> None:
        self._for_now = for_now
        self.file, self._log, self._index = file, Log(file.path), index_path(file.path)
        self._announce()  # Opening reads outside transactions too.
        self._stamps = self._take_stamps()
        if self._log.has_commit() and self._log.fits(file.mark()):
            super().__init__(file, refusal, "&vfs=unix-none")
            self.raw.execute("PRAGMA locking_mode = EXCLUSIVE")  # Indexes the log in memory.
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
        with suppress(OSError):  # Where there are no locks, nobody writes.
            self._announced = self.file.announce_reader(worth_waiting_for=False)

    def _is_same_grammar(self) -> bool:
        return self._take_stamps() == self._stamps

    def _take_stamps(self) -> object:
        return self.file.mark(), stamp(self.file.path), stamp(self._log.path), self._index.exists()
