"""The write-ahead log, as seen from outside SQLite: does it belong to the file beside it?"""

import os
import struct
from collections.abc import Iterator
from pathlib import Path

from hiero.files import stamp, sync
from hiero.store.sqlite.nonces import HEADER_BYTES, Nonce, nonce_in

_HEADER = struct.Struct(">8xI4x8s8x")  # Page size, salt
_FRAME = struct.Struct(">II8s8x")  # Page number, size of the database if it commits, salt


class Log:
    def __init__(self, database: Path) -> None:
        self.path = database.with_name(f"{database.name}-wal")

    def inode(self) -> int | None:
        found = stamp(self.path)
        return found and found[0]

    def size(self) -> int:
        found = stamp(self.path)
        return found[1] if found else 0

    def has_commit(self) -> bool:
        return any(commits for commits, _ in self._frames())

    def starts_with_nonce(self) -> bool:
        """Whether the log's first transaction is the header page alone, as in hiero's own logs."""
        commits, nonce = next(self._frames(), (False, None))
        return commits and nonce is not None

    def fits(self, nonce: Nonce | None) -> bool:
        """Whether this log belongs to the database file whose header has `nonce`.

        A log that hiero began holds every nonce that its file can have. Another program's log may
        hold no nonce, or only nonces whose schema version that program has changed.
        """
        if nonce is None:
            return False
        nonces = (found for _, found in self._frames() if found)
        if self.starts_with_nonce():
            return nonce in nonces
        return next(nonces, nonce).number == nonce.number or nonce in nonces

    def set_aside(self) -> None:
        """Renames the log and keeps it, since it may hold the last updates of the replaced file."""
        kept = self.path.with_name(f"{self.path.name}-{os.urandom(4).hex()}")
        self.path.rename(kept)
        sync(self.path.parent)
        import logging

        logging.getLogger("hiero").warning(
            "%s: the grammar was replaced; the old one's log is now %s", kept.parent, kept.name
        )

    def _frames(self) -> Iterator[tuple[bool, Nonce | None]]:
        """Yields for each frame whether it commits, and its nonce if it holds the header page."""
        if self.size() <= _HEADER.size:
            return
        with self.path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            page_bytes, salt = _HEADER.unpack(file.read(_HEADER.size).ljust(_HEADER.size))
            step, wanted = _FRAME.size + page_bytes, _FRAME.size + HEADER_BYTES
            for offset in range(_HEADER.size, size - step + 1, step):
                frame = os.pread(file.fileno(), wanted, offset).ljust(wanted)
                page, commits, frame_salt = _FRAME.unpack_from(frame)
                if frame_salt != salt:  # This frame is left from before the log was last restarted.
                    return
                yield bool(commits), nonce_in(frame[_FRAME.size :]) if page == 1 else None
