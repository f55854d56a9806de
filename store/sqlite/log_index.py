"""The log's index, the -shm file, which all who have a grammar open share as memory.

Its eight lock bytes are locked by SQLite but never read or written. They hold two signatures of
the file and log that it is the index of, which differ only while the file's mark changes.
"""

import os
import struct
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from hiero.store.sqlite.locks import LockableFile
from hiero.store.sqlite.log import Log
from hiero.store.sqlite.main_file import MainFile
from hiero.store.sqlite.marks import Mark

_LOCK_BYTES = 120
_LAST_READ_MARK = (127, 1)
_IN_USE = (128, 1)
"""SQLite builds the index afresh if nobody shares this byte."""
_UNSIGNED = bytes(8)


def index_path(database: Path) -> Path:
    return database.with_name(f"{database.name}-shm")


class Reading(NamedTuple):
    """What the index and the file said at one moment."""

    signatures: bytes
    mark: Mark | None
    commits: int

    @property
    def is_signed(self) -> bool:
        return self.signatures != _UNSIGNED


class LogIndex(LockableFile):
    def __init__(self, file: MainFile, log: Log, *, writable: bool) -> None:
        self.path = index_path(file.path)
        super().__init__(self.path, writable=writable)
        self._main, self._log = file, log
        self.kept = False

    def is_in_use(self) -> bool:
        return self.shared_from(_IN_USE) is not None

    def keep(self) -> None:
        """Keeps it from being built afresh. Left alone if unused, since it may then be stale."""
        self.kept = self.kept or (self.is_in_use() and self.share(_IN_USE, wait=False))

    @contextmanager
    def appending(self) -> Iterator[None]:
        """Keeps SQLite from starting the log over, under a reader whose lock was dropped."""
        self.share(_LAST_READ_MARK, wait=False)
        try:
            yield
        finally:
            self.release(_LAST_READ_MARK)

    def read(self) -> Reading:
        head = self._head()
        while True:
            mark, before, head = self._main.mark(), head, self._head()
            if head[_LOCK_BYTES:] == before[_LOCK_BYTES:]:  # No checkpoint came between.
                return Reading(head[_LOCK_BYTES:], mark, int.from_bytes(head[8:12], sys.byteorder))

    def vouches(self, reading: Reading) -> bool:
        return self._signature(reading.mark) in (reading.signatures[:4], reading.signatures[4:])

    def sign(self, first: Mark | None, second: Mark | None) -> None:
        os.pwrite(self.descriptor, self._signature(first) + self._signature(second), _LOCK_BYTES)

    def _head(self) -> bytes:
        return os.pread(self.descriptor, _LOCK_BYTES + 8, 0).ljust(_LOCK_BYTES + 8, b"\0")

    def _signature(self, mark: Mark | None) -> bytes:
        signed = self._main.inode, self._log.inode() or 0, *(mark or (-1, -1))
        return zlib.crc32(struct.pack("QQqq", *signed)).to_bytes(4)
