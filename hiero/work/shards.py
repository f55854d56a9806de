"""Sorting and joining more records than fit in memory, by tasks that share only files.

Each task writes a piece of its own, which never changes, and reads its part of every piece.
"""

import os
import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hiero.work.work import write_whole

Records = NDArray[np.void]
Keys = NDArray[np.uint64]

MOST_PARTITIONS = 1 << 16
_BOUNDS = struct.Struct("=2q")


@dataclass(frozen=True)
class Batches:
    """Arrays of records on disk, by number."""

    folder: Path
    dtype: np.dtype[np.void]

    def put(self, number: int, records: Records) -> None:
        write_whole(self.folder / str(number), _bytes_of(records))

    def get(self, number: int) -> Records:
        return np.fromfile(self.folder / str(number), self.dtype)


@dataclass(frozen=True)
class Partitions:
    """Records on disk, in `count` partitions. A piece starts with the offset of each in it."""

    folder: Path
    dtype: np.dtype[np.void]
    count: int

    def distribute(self, piece: object, records: Records, partitions: NDArray[np.integer]) -> None:
        """Writes the records, each in the partition given for it, as the piece of that name."""
        partitions = partitions.astype(np.uint16)  # numpy sorts 16-bit numbers in linear time.
        ends = np.bincount(partitions, minlength=self.count).cumsum() * self.dtype.itemsize
        offsets = np.concatenate([[0], ends]).astype(np.int64) + 8 * (self.count + 1)
        grouped = records.take(partitions.argsort(kind="stable"))
        write_whole(self.folder / str(piece), offsets.tobytes(), _bytes_of(grouped))

    def load(self, partition: int) -> Records:
        """A partition's records, in the order of their pieces' names, with shorter names first."""
        found = bytearray()
        names = (entry.name for entry in os.scandir(self.folder))
        for name in sorted(names, key=lambda name: (len(name), name)):
            if not name.startswith("."):
                descriptor = os.open(f"{self.folder}/{name}", os.O_RDONLY)
                try:
                    start, end = _BOUNDS.unpack(os.pread(descriptor, _BOUNDS.size, 8 * partition))
                    found += os.pread(descriptor, end - start, start)
                finally:
                    os.close(descriptor)
        return np.frombuffer(found, self.dtype)


@dataclass(frozen=True)
class Shards(Partitions):
    """Records on disk, split into `count` equal ranges of an evenly spread 64-bit key.

    Sorting each shard in turn sorts all the records, whatever `count` is. Two `Shards` with the
    same `count` can be joined shard by shard.
    """

    key: Callable[[Records], Keys]

    def put(self, piece: object, records: Records) -> None:
        half = np.uint64(32)
        self.distribute(piece, records, (self.key(records) >> half) * np.uint64(self.count) >> half)

    def read(self, shard: int, *, stable: bool = False) -> tuple[Keys, Records]:
        """A shard's keys and records, sorted. With `stable`, ties stay in the order of `load`."""
        records = self.load(shard)
        keys = self.key(records)
        order = keys.argsort(stable=stable)
        return keys[order], records.take(order)

    def in_order(self) -> Iterator[Records]:
        """Every record, in order of key."""
        for shard in range(self.count):
            yield self.read(shard)[1]


def _bytes_of(records: Records) -> memoryview:
    return np.ascontiguousarray(records).view(np.uint8).data
