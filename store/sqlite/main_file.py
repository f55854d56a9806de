"""The database file, as seen from outside SQLite: its header, and who is reading it."""

import os
import time
from pathlib import Path

from hiero.store.sqlite.locks import ByteRange, LockableFile
from hiero.store.sqlite.nonces import HEADER_BYTES, Nonce, nonce_in

_CONNECTED = (2**30 + 2, 510)
"""The bytes that every SQLite connection locks as shared. A closing connection that can lock them
exclusively checkpoints and removes the log."""
_READERS = 2**32
"""A reader locks the byte at this offset plus its start time, in microseconds of the monotonic
clock. So the position of the lock tells the reader's age."""
_POLL_SECONDS = 0.001


class MainFile(LockableFile):
    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        super().__init__(self.path)
        self._name = path.absolute()

    def is_in_place(self) -> bool:
        """Whether the path still names the file that was opened."""
        try:
            return self._name.stat().st_ino == self.inode
        except OSError:
            return False

    def nonce(self) -> Nonce | None:
        return nonce_in(os.pread(self.descriptor, HEADER_BYTES, 0))

    def has_rollback_journal(self) -> bool:
        return os.pread(self.descriptor, 1, 18) == b"\1"

    def keep_log(self) -> None:
        """While this file is open, stops closing connections from checkpointing or removing the
        log."""
        self.share(_CONNECTED)

    def announce_reader(self, *, worth_waiting_for: bool = True) -> ByteRange:
        """Keeps checkpoints from passing this reader until the returned range is released.

        A reader that is not `worth_waiting_for` looks as old as possible, so checkpoints give up at
        once.
        """
        where = (_READERS + (_microseconds() if worth_waiting_for else 0), 1)
        self.share(where)
        return where

    def has_reader(self, older_than: float) -> bool:
        """Whether some reader began more than `older_than` seconds ago."""
        span = max(1, _microseconds() - int(older_than * 1e6))
        return self.shared_from((_READERS, span)) is not None

    def wait_for_readers(self, patience: float) -> bool:
        """Waits for the current readers to end. Returns False if one passes `patience` seconds of
        age."""
        present = (_READERS, _microseconds() + 1)
        while self.shared_from(present) is not None:
            if self.has_reader(older_than=patience):
                return False
            time.sleep(_POLL_SECONDS)
        return True


def _microseconds() -> int:
    return time.monotonic_ns() // 1000
