"""Where a language model's n-grams lie while it is made."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from hiero.resources import Resources
from hiero.work.shards import MOST_PARTITIONS, Batches, Keys, Partitions, Records, Shards
from hiero.work.work import Work, open_work

# Working copies take about half of this, and the rest is for the vocabulary.
_BUDGET_BYTES_PER_ROW = 640
_MIN_ROWS = 1 << 10
_MAX_ROWS = 1 << 19  # Larger batches only miss the processor's cache more.


@dataclass(frozen=True)
class Workspace:
    work: Work
    batch_rows: int
    """How many records a task holds at once."""

    def shard_count(self, rows: int) -> int:
        return min(rows // self.batch_rows + 1, MOST_PARTITIONS)

    def batches(self, dtype: np.dtype[np.void]) -> Batches:
        return Batches(self.work.new_folder(), dtype)

    def partitions(self, dtype: np.dtype[np.void], count: int) -> Partitions:
        return Partitions(self.work.new_folder(), dtype, count)

    def shards(
        self, dtype: np.dtype[np.void], count: int, key: Callable[[Records], Keys]
    ) -> Shards:
        return Shards(self.work.new_folder(), dtype, count, key)


@contextmanager
def open_workspace(resources: Resources) -> Iterator[Workspace]:
    rows = min(max(resources.memory // _BUDGET_BYTES_PER_ROW, _MIN_ROWS), _MAX_ROWS)
    with open_work(resources, "lm") as work:
        yield Workspace(work, rows)
