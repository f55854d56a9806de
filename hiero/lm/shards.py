"""Sorting and joining more records than fit in memory."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hiero.lm.ngrams import Keys, Records
from hiero.resources import Resources

# Working copies take about half of this, and the rest is for the vocabulary.
_BUDGET_BYTES_PER_ROW = 640
_MIN_ROWS = 1 << 10
_MAX_ROWS = 1 << 19  # Larger batches only miss the processor's cache more.
_MAX_SHARDS = 1 << 16


@dataclass(frozen=True)
class Workspace:
    """A temporary folder, and how many records to hold at once."""

    folder: Path
    batch_rows: int

    def shard_count(self, rows: int) -> int:
        return min(rows // self.batch_rows + 1, _MAX_SHARDS)


@contextmanager
def open_workspace(resources: Resources) -> Iterator[Workspace]:
    rows = min(max(resources.memory // _BUDGET_BYTES_PER_ROW, _MIN_ROWS), _MAX_ROWS)
    with tempfile.TemporaryDirectory(prefix="hiero-lm-", dir=resources.temp_dir) as folder:
        yield Workspace(Path(folder), rows)


class Partitions:
    """Records on disk, in numbered partitions of one file each."""

    def __init__(self, workspace: Workspace, dtype: np.dtype[np.void]) -> None:
        self.dtype = dtype
        self._folder = Path(tempfile.mkdtemp(dir=workspace.folder))

    def __len__(self) -> int:
        return sum(path.stat().st_size for path in self._folder.iterdir()) // self.dtype.itemsize

    def append(self, partition: int, records: Records) -> None:
        with (self._folder / str(partition)).open("ab") as file:
            file.write(records.tobytes())

    def distribute(self, records: Records, partitions: NDArray[np.integer]) -> None:
        """Appends each record to the partition given for it, a number below `_MAX_SHARDS`."""
        partitions = partitions.astype(np.uint16)  # numpy sorts 16-bit numbers in linear time.
        grouped = records.take(partitions.argsort(kind="stable"))
        sizes = np.bincount(partitions)
        ends = sizes.cumsum()
        for partition in np.flatnonzero(sizes).tolist():
            self.append(partition, grouped[ends[partition] - sizes[partition] : ends[partition]])

    def load(self, partition: int) -> Records:
        path = self._folder / str(partition)
        return np.fromfile(path, self.dtype) if path.exists() else np.empty(0, self.dtype)

    def take(self, partition: int) -> Records:
        """Loads a partition and empties it."""
        records = self.load(partition)
        (self._folder / str(partition)).unlink(missing_ok=True)
        return records


class Shards(Partitions):
    """Records on disk, split into `count` equal ranges of an evenly spread 64-bit key.

    Sorting each shard in turn sorts all the records, whatever `count` is. Two `Shards` with the
    same `count` can be joined shard by shard.
    """

    def __init__(
        self,
        workspace: Workspace,
        count: int,
        dtype: np.dtype[np.void],
        key: Callable[[Records], Keys],
    ) -> None:
        super().__init__(workspace, dtype)
        self.count = count
        self._key = key

    def add(self, records: Records) -> None:
        half = np.uint64(32)
        self.distribute(records, ((self._key(records) >> half) * np.uint64(self.count)) >> half)

    def read(self, shard: int) -> tuple[Keys, Records]:
        """A shard's keys and records, sorted."""
        return self._sorted(self.load(shard), stable=False)

    def pop(self, shard: int, *, stable: bool = False) -> tuple[Keys, Records]:
        """Reads a shard and empties it. With `stable`, ties stay in the order added."""
        return self._sorted(self.take(shard), stable=stable)

    def drain(self) -> Iterator[Records]:
        """Pops every record, in order of key."""
        for shard in range(self.count):
            yield self.pop(shard)[1]

    def _sorted(self, records: Records, *, stable: bool) -> tuple[Keys, Records]:
        keys = self._key(records)
        order = keys.argsort(stable=stable)
        return keys[order], records.take(order)
