"""Locks that nothing else in the process can drop.

SQLite's are POSIX locks, which all end when the process closes any descriptor of the file, as
copying it does. These belong to one descriptor, and conflict with SQLite's as its own do.
"""

import fcntl
import os
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_FLOCK = struct.Struct("hhqqi0q")

Bytes = tuple[int, int]
"""An offset and a length. They may lie past the end of the file."""


class LockableFile:
    def __init__(self, path: Path, *, writable: bool = False) -> None:
        self._file = path.open("r+b" if writable else "rb", buffering=0)
        self.descriptor = self._file.fileno()
        self.inode = os.fstat(self.descriptor).st_ino

    def close(self) -> None:
        self._file.close()

    def share(self, where: Bytes, *, wait: bool = True) -> bool:
        try:
            self._control(fcntl.F_OFD_SETLKW if wait else fcntl.F_OFD_SETLK, fcntl.F_RDLCK, where)
        except BlockingIOError:
            return False
        return True

    def release(self, where: Bytes) -> None:
        self._control(fcntl.F_OFD_SETLK, fcntl.F_UNLCK, where)

    def shared_from(self, where: Bytes) -> int | None:
        """Where one of the shared locks that others have on these bytes starts."""
        kind, _, start, _, _ = _FLOCK.unpack(self._control(fcntl.F_OFD_GETLK, fcntl.F_WRLCK, where))
        return start if kind == fcntl.F_RDLCK else None

    def _control(self, command: int, kind: int, where: Bytes) -> bytes:
        return fcntl.fcntl(self._file, command, _FLOCK.pack(kind, os.SEEK_SET, *where, 0))


@contextmanager
def folder_locked(folder: Path, *, wait: bool = True) -> Iterator[None]:
    """The writers' turn. Without `wait`, raises `BlockingIOError` if another has it."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
        yield
    finally:
        fcntl.flock(descriptor, fcntl.LOCK_UN)  # A child forked meanwhile would keep it.
        os.close(descriptor)
