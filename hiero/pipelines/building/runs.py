"""Temporary files of keyed frames: sorted runs that wait to be merged, and finished blocks.

A frame is a chunk of sorted records, or one block, stored under its first key.
"""

import mmap
import secrets
import struct
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

import zstandard

from hiero import _native

_HEADER = struct.Struct("<HI")
_SEEK_POINT_BYTES = 1 << 19
_MIN_SEEK_POINTS_PER_RANGE = 16
_MAX_RANGES = 256


@dataclass
class Run:
    path: Path
    seek_points: list[tuple[bytes, int]] = field(default_factory=list)
    """The first key and the file offset of about one frame in every `_SEEK_POINT_BYTES`."""


class RunWriter:
    """Appends frames to a run's file. An empty frame ends the run.

    File names are random, so a task may safely run twice.
    """

    def __init__(self, folder: Path) -> None:
        self.runs: list[Run] = []
        self._folder = folder
        self._size = 0

    def __call__(self, key: bytes, frame: bytes) -> None:
        if not frame:
            self._size = 0
            return
        if not self._size:
            self.runs.append(Run(self._folder / secrets.token_hex(8)))
        run = self.runs[-1]
        if not run.seek_points or self._size - run.seek_points[-1][1] >= _SEEK_POINT_BYTES:
            run.seek_points.append((key, self._size))
        with run.path.open("ab") as file:
            self._size += file.write(_HEADER.pack(len(key), len(frame)) + key + frame)


class SortedRunWriter(RunWriter):
    """Takes frames from the native sorter, and compresses them for a `KeyRange` to read."""

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self._compressor = zstandard.ZstdCompressor(level=1)

    def __call__(self, key: bytes, frame: bytes) -> None:
        super().__call__(key, frame and self._compressor.compress(frame))


def read_frames(path: Path, offset: int = 0, low: bytes = b"") -> Iterator[tuple[bytes, bytes]]:
    """Yields (first key, frame), from the last frame whose key is at most `low`.

    The file is closed between frames, so any number of runs can be read at once.
    """
    while True:
        with path.open("rb") as file:
            file.seek(offset)
            found = None
            while header := file.read(_HEADER.size):
                key_size, size = _HEADER.unpack(header)
                key = file.read(key_size)
                if found and key > low:
                    break
                found = key, file.tell(), size
                file.seek(size, 1)
            if not found:
                return
            key, start, size = found
            file.seek(start)
            frame = file.read(size)
        yield key, frame
        offset, low = start + size, b""


@dataclass(frozen=True)
class KeyRange:
    """The records of some runs with keys from `low` to just before `high` (empty for no end)."""

    starts: list[tuple[Path, int]]
    low: bytes
    high: bytes

    def open(self) -> _native.RunRange:
        decompressor = zstandard.ZstdDecompressor()
        readers = [
            _FrameReader(read_frames(*start, self.low), decompressor) for start in self.starts
        ]
        return _native.RunRange(list(readers), self.low, self.high)

    def free_earlier(self) -> None:
        """Gives back the disk space of the ranges before this one, if the file system can."""
        for path, offset in self.starts:
            if (size := offset - offset % mmap.PAGESIZE) and hasattr(mmap, "MADV_REMOVE"):
                with (
                    suppress(OSError),
                    path.open("r+b") as file,
                    mmap.mmap(file.fileno(), size) as pages,
                ):
                    pages.madvise(mmap.MADV_REMOVE)


@dataclass(frozen=True)
class _FrameReader:
    frames: Iterator[tuple[bytes, bytes]]
    decompressor: zstandard.ZstdDecompressor

    def __call__(self) -> bytes:
        frame = next(self.frames, (b"", b""))[1]
        return frame and self.decompressor.decompress(frame)


def key_ranges(runs: Sequence[Run], *, split: bool = True) -> list[KeyRange]:
    """Splits the runs into ranges of about equal size, or with `split` off into one range.

    Keys that start with the same side of a rule fall in the same range.
    """
    keys = sorted(key for run in runs for key, _ in run.seek_points) if split else []
    step = max(_MIN_SEEK_POINTS_PER_RANGE, len(keys) // _MAX_RANGES)
    bounds = [b"", *sorted(set(map(_native.first_side, keys[step::step]))), b""]
    return [
        KeyRange([_start(run, low) for run in runs], low, high) for low, high in pairwise(bounds)
    ]


def _start(run: Run, low: bytes) -> tuple[Path, int]:
    before = bisect_right(run.seek_points, low, key=lambda point: point[0])
    return run.path, run.seek_points[max(before - 1, 0)][1]
