"""The write-ahead log, as seen from outside SQLite: does it belong to the file beside it?"""

import os
import secrets
import struct
from collections.abc import Iterator
from pathlib import Path

from hiero.files import stamp, sync
from hiero.store.sqlite.marks import HEADER_BYTES, Mark, mark_in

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

    def is_claimed(self) -> bool:
        """Whether it begins with the first page alone, as the logs that hiero begins do."""
        commits, mark = next(self._frames(), (False, None))
        return commits and mark is not None

    def fits(self, mark: Mark | None) -> bool:
        """A claimed log holds every mark that its file can have.

        Another program's may hold none, or only those of a schema that it has changed.
        """
        if mark is None:
            return False
        marks = (found for _, found in self._frames() if found)
        if self.is_claimed():
            return mark in marks
        return next(marks, mark).number == mark.number or mark in marks

    def set_aside(self) -> None:
        """It may hold the last updates of a file that still exists somewhere."""
        kept = self.path.with_name(f"{self.path.name}-{secrets.token_hex(4)}")
        self.path.rename(kept)
        sync(self.path.parent)
        import logging

        logging.getLogger("hiero").warning(
            "%s: the grammar was replaced; the old one's log is now %s", kept.parent, kept.name
        )

    def _frames(self) -> Iterator[tuple[bool, Mark | None]]:
        """Whether each ends a transaction, and its mark if it is the first page."""
        if self.size() <= _HEADER.size:
            return
        with self.path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            page_bytes, salt = _HEADER.unpack(file.read(_HEADER.size).ljust(_HEADER.size))
            step, wanted = _FRAME.size + page_bytes, _FRAME.size + HEADER_BYTES
            for offset in range(_HEADER.size, size - step + 1, step):
                frame = os.pread(file.fileno(), wanted, offset).ljust(wanted)
                page, commits, frame_salt = _FRAME.unpack_from(frame)
                if frame_salt != salt:  # Left from before the log was last begun.
                    return
                yield bool(commits), mark_in(frame[_FRAME.size :]) if page == 1 else None
