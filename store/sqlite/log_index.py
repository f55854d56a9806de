"""The log's index: the -shm file, which all processes that have a grammar open map as memory.

SQLite locks its eight lock bytes, but never reads or writes them. We keep two signatures there.
Each is a checksum of the database file's inode and nonce and of the log's inode. The two differ
only while a checkpoint changes the nonce.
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
from hiero.store.sqlite.nonces import Nonce

_LOCK_BYTES = 120
_LAST_READ_MARK = (127, 1)
"""The lock byte of SQLite's last read mark. While it is shared, SQLite cannot restart the log."""
_IN_USE = (128, 1)
"""SQLite rebuilds the index if no process has a shared lock on this byte."""
_UNSIGNED = bytes(8)


def index_path(database: Path) -> Path:
    return database.with_name(f"{database.name}-shm")


class IndexState(NamedTuple):
    """The index's signatures and commit counter, and the file's nonce, all from one moment."""

    signatures: bytes
    nonce: Nonce | None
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
        """Stops SQLite from rebuilding the index, unless it is unused and so may be stale."""
        self.kept = self.kept or (self.is_in_use() and self.share(_IN_USE, wait=False))

    @contextmanager
    def appending(self) -> Iterator[None]:
        """Stops SQLite from restarting the log under a reader whose POSIX locks were dropped."""
        self.share(_LAST_READ_MARK, wait=False)
        try:
            yield
        finally:
            self.release(_LAST_READ_MARK)

    def read(self) -> IndexState:
        head = self._head()
        while True:
            nonce, before, head = self._main.nonce(), head, self._head()
            if head[_LOCK_BYTES:] == before[_LOCK_BYTES:]:  # No checkpoint came between.
                return IndexState(
                    head[_LOCK_BYTES:], nonce, int.from_bytes(head[8:12], sys.byteorder)
                )

    def signature_matches(self, state: IndexState) -> bool:
        """Whether either signature in `state` is that of this database file and this log."""
        return self._signature(state.nonce) in (state.signatures[:4], state.signatures[4:])

    def sign(self, first: Nonce | None, second: Nonce | None) -> None:
        os.pwrite(self.descriptor, self._signature(first) + self._signature(second), _LOCK_BYTES)

    def _head(self) -> bytes:
        return os.pread(self.descriptor, _LOCK_BYTES + 8, 0).ljust(_LOCK_BYTES + 8, b"\0")

    def _signature(self, nonce: Nonce | None) -> bytes:
        signed = self._main.inode, self._log.inode() or 0, *(nonce or (-1, -1))
        return zlib.crc32(struct.pack("QQqq", *signed)).to_bytes(4)
