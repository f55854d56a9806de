"""Temporary files of keyed frames: sorted runs that wait to be merged, and finished blocks.

A frame is a chunk of sorted records, or one block, stored under its first key.
"""

import mmap
import os
import secrets
import struct
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import zstandard

from hiero import _native

_HEADER = struct.Struct("<HI")
_SEEK_POINT_BYTES = 1 << 19
_MIN_SEEK_POINTS_PER_RANGE = 16
_MAX_RANGES = 256


class Run(NamedTuple):
    path: str
    seek_points: list[tuple[bytes, int]]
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
            self.runs.append(Run(str(self._folder / secrets.token_hex(8)), []))
        run = self.runs[-1]
        if not run.seek_points or self._size - run.seek_points[-1][1] >= _SEEK_POINT_BYTES:
            run.seek_points.append((key, self._size))
        with Path(run.path).open("ab") as file:
            self._size += file.write(_HEADER.pack(len(key), len(frame)) + key + frame)


class SortedRunWriter(RunWriter):
    """Takes frames from the native sorter, and compresses them for a `KeyRange` to read."""

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self._compressor = zstandard.ZstdCompressor(level=1)

    def __call__(self, key: bytes, frame: bytes) -> None:
        super().__call__(key, frame and self._compressor.compress(frame))


def read_frames(path: str, offset: int = 0, low: bytes = b"") -> Iterator[tuple[bytes, bytes]]:
    """Yields (first key, frame), from the last frame whose key is at most `low`.

    The file is closed between frames, so any number of runs can be read at once.
    """
    while True:
        descriptor = os.open(path, os.O_RDONLY)
        try:
            found = None
            while header := os.pread(descriptor, _HEADER.size, offset):
                key_size, size = _HEADER.unpack(header)
                key = os.pread(descriptor, key_size, offset + _HEADER.size)
                if found and key > low:
                    break
                offset += _HEADER.size + key_size + size
                found = key, size
                if not low:
                    break
            if not found:
                return
            key, size = found
            frame = os.pread(descriptor, size, offset - size)
        finally:
            os.close(descriptor)
        yield key, frame
        low = b""


@dataclass(frozen=True)
class KeyRange:
    """The records of some runs with keys from `low` to just before `high` (empty for no end)."""

    starts: list[tuple[str, int]]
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
                    Path(path).open("r+b") as file,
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


class KeyRanges:
    """Runs cut into ranges of about equal size. Keys with the same `side` fall in one range."""

    def __init__(self, runs: Sequence[Run], side: Callable[[bytes], bytes]) -> None:
        self._runs = runs
        keys = sorted(key for run in runs for key, _ in run.seek_points)
        step = max(_MIN_SEEK_POINTS_PER_RANGE, len(keys) // _MAX_RANGES)
        self._bounds = [b"", *sorted(set(map(side, keys[step::step]))), b""]

    def __len__(self) -> int:
        return len(self._bounds) - 1

    def __iter__(self) -> Iterator[KeyRange]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, number: int) -> KeyRange:
        low, high = self._bounds[number : number + 2]
        return KeyRange([_start(run, low) for run in self._runs], low, high)


def _start(run: Run, low: bytes) -> tuple[str, int]:
    before = bisect_right(run.seek_points, low, key=lambda point: point[0])
    return run.path, run.seek_points[max(before - 1, 0)][1]
