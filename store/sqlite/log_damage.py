"""Finds damage in a write-ahead log. SQLite would take it for the log's end, and drop the rest."""

import struct
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, NamedTuple

from hiero.errors import ModelError
from hiero.files import stamp
from hiero.store.sqlite.log import Log

_HEADER = struct.Struct(">I4xI12x2I")  # Magic number, page size, checksum
_FRAME = struct.Struct(">II8x2I")  # Page number, size of the database if it commits, checksum
_WORD = 2**32 - 1

_Sum = tuple[int, int]


class _Frame(NamedTuple):
    page: int
    commits: bool
    is_sound: bool
    """Whether its checksum follows from its content and from that of the frame before."""


def check_log(database: Path) -> None:
    """Raises `ModelError` for damage before the log's last transaction.

    Damage within that one cannot be told from a write that a power cut tore.
    """
    log = Log(database)
    before = stamp(log.path)
    try:
        with log.path.open("rb") as file:
            is_damaged = _loses_a_commit(_frames(file))
    except FileNotFoundError:
        return
    if is_damaged and stamp(log.path) == before:  # A log that is being written may look torn.
        raise ModelError(
            f"{log.path}: is damaged, so its latest updates will be lost; restore the model from "
            "a backup, or make those updates again"
        )


def _loses_a_commit(frames: Iterator[_Frame]) -> bool:
    """Whether a bad frame lies in a transaction that was flushed, as a later one shows."""
    is_broken = was_committed = False
    for frame in frames:
        if was_committed:
            if frame.is_sound:
                return True
            was_committed = False
        is_broken |= not frame.is_sound
        # A transaction of the header page alone is a nonce, which is not flushed at once.
        was_committed = is_broken and frame.commits and frame.page != 1
    return False


def _frames(file: BinaryIO) -> Iterator[_Frame]:
    """The frames of the log's present round. A damaged header gives a bad frame first."""
    header = file.read(_HEADER.size)
    if len(header) < _HEADER.size:
        return
    magic, page_bytes, *stored = _HEADER.unpack(header)
    order, salt = "<>"[magic & 1], header[16:24]
    if _checksum(order, header[:24], (0, 0)) != tuple(stored):
        yield from (_Frame(0, True, False), _Frame(0, False, bool(file.read(1))))
        return
    while len(data := file.read(_FRAME.size + page_bytes)) == _FRAME.size + page_bytes:
        page, commits, *own = _FRAME.unpack_from(data)
        found = _checksum(order, data[:8] + data[_FRAME.size :], (stored[0], stored[1]))
        is_current = data[8:16] == salt
        yield _Frame(page, is_current and bool(commits), is_current and found == tuple(own))
        stored = own


def _checksum(order: str, data: bytes, start: _Sum) -> _Sum:
    """The sum that SQLite's file format defines for its log."""
    first, second = start
    for one, other in struct.iter_unpack(f"{order}2I", data):
        first = (first + one + second) & _WORD
        second = (second + other + first) & _WORD
    return first, second
