"""File locks that nothing else in the process can drop.

SQLite uses POSIX locks, which all end when the process closes any descriptor of the file, for
example after copying it. These open file description locks belong to one descriptor, and conflict
with SQLite's locks in the usual way.
"""

import fcntl
import os
import struct
from pathlib import Path

_FLOCK = struct.Struct("hhqqi0q")

ByteRange = tuple[int, int]
"""The offset and length of a locked range, which may lie past the end of the file."""


class LockableFile:
    def __init__(self, path: Path, *, writable: bool = False) -> None:
        self._file = path.open("r+b" if writable else "rb", buffering=0)
        self.descriptor = self._file.fileno()
        self.inode = os.fstat(self.descriptor).st_ino

    def close(self) -> None:
        self._file.close()

    def share(self, where: ByteRange, *, wait: bool = True) -> bool:
        """Takes a shared lock. Without `wait`, returns False if an exclusive lock is in the way."""
        try:
            self._control(fcntl.F_OFD_SETLKW if wait else fcntl.F_OFD_SETLK, fcntl.F_RDLCK, where)
        except BlockingIOError:
            return False
        return True

    def release(self, where: ByteRange) -> None:
        self._control(fcntl.F_OFD_SETLK, fcntl.F_UNLCK, where)

    def shared_from(self, where: ByteRange) -> int | None:
        """The start of a shared lock that another descriptor has in this range, or None."""
        kind, _, start, _, _ = _FLOCK.unpack(self._control(fcntl.F_OFD_GETLK, fcntl.F_WRLCK, where))
        return start if kind == fcntl.F_RDLCK else None

    def _control(self, command: int, kind: int, where: ByteRange) -> bytes:
        return fcntl.fcntl(self._file, command, _FLOCK.pack(kind, os.SEEK_SET, *where, 0))
