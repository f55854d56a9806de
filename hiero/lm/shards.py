"""Sorting and joining more records than fit in memory."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hiero.lm.ngrams import Keys, Records
from hiero.resources import Resources

_BUDGET_BYTES_PER_ROW = 640  # Working copies take about half; the rest is for the vocabulary.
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


class Shards:
    """Records on disk, split into `count` equal ranges of an evenly spread 64-bit key.

    Sorting each shard in turn sorts them all, whatever `count` is. Two of these with the same
    `count` can be joined shard by shard.
    """

    def __init__(
        self,
        workspace: Workspace,
        count: int,
        dtype: np.dtype[np.void],
        key: Callable[[Records], Keys],
    ) -> None:
        self.count = count
        self.dtype = dtype
        self._key = key
        self._folder = Path(tempfile.mkdtemp(dir=workspace.folder))

    def __len__(self) -> int:
        return sum(path.stat().st_size for path in self._folder.iterdir()) // self.dtype.itemsize

    def add(self, records: Records) -> None:
        half = np.uint64(32)
        shards = (((self._key(records) >> half) * np.uint64(self.count)) >> half).astype(np.uint16)
        grouped = records.take(shards.argsort(kind="stable"))
        sizes = np.bincount(shards)
        ends = sizes.cumsum()
        for shard in np.flatnonzero(sizes):
            with (self._folder / str(shard)).open("ab") as file:
                file.write(grouped[ends[shard] - sizes[shard] : ends[shard]].tobytes())

    def read(self, shard: int, *, stable: bool = False) -> tuple[Keys, Records]:
        """A shard's keys and records, sorted. With `stable`, ties stay in the order added."""
        path = self._folder / str(shard)
        records = np.fromfile(path, self.dtype) if path.exists() else np.empty(0, self.dtype)
        keys = self._key(records)
        order = keys.argsort(stable=stable)
        return keys[order], records.take(order)

    def pop(self, shard: int, *, stable: bool = False) -> tuple[Keys, Records]:
        """Reads a shard and empties it."""
        contents = self.read(shard, stable=stable)
        (self._folder / str(shard)).unlink(missing_ok=True)
        return contents

    def drain(self) -> Iterator[Records]:
        """Pops every record, in order of key."""
        for shard in range(self.count):
            yield self.pop(shard)[1]
