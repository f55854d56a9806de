"""The grammar's own file, as seen from outside SQLite: its header, and who is reading it."""

import os
import time
from pathlib import Path

from hiero.store.sqlite.locks import Bytes, LockableFile
from hiero.store.sqlite.marks import HEADER_BYTES, Mark, mark_in

_CONNECTED = (2**30 + 2, 510)
"""SQLite shares these bytes while connected. Whoever gets them all to itself removes the log."""
_READERS = 2**32
"""A reader shares the byte that is as far past this one as the clock was when it began."""
_POLL_SECONDS = 0.001


class MainFile(LockableFile):
    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        super().__init__(self.path)
        self._name = path.absolute()

    def is_in_place(self) -> bool:
        try:
            return self._name.stat().st_ino == self.inode
        except OSError:
            return False

    def mark(self) -> Mark | None:
        return mark_in(os.pread(self.descriptor, HEADER_BYTES, 0))

    def has_rollback_journal(self) -> bool:
        return os.pread(self.descriptor, 1, 18) == b"\1"

    def keep_log(self) -> None:
        """Until this closes, no connection that closes checkpoints or removes the log."""
        self.share(_CONNECTED)

    def announce_reader(self, *, worth_waiting_for: bool = True) -> Bytes:
        """No checkpoint passes this reader until the bytes returned are released."""
        where = (_READERS + (_microseconds() if worth_waiting_for else 0), 1)
        self.share(where)
        return where

    def has_reader(self, older_than: float) -> bool:
        span = max(1, _microseconds() - int(older_than * 1e6))
        return self.shared_from((_READERS, span)) is not None

    def outlast_readers(self, patience: float) -> bool:
        """Waits for the present readers, unless one comes to be over `patience` seconds old."""
        present = (_READERS, _microseconds() + 1)
        while self.shared_from(present) is not None:
            if self.has_reader(older_than=patience):
                return False
            time.sleep(_POLL_SECONDS)
        return True


def _microseconds() -> int:
    return time.monotonic_ns() // 1000
