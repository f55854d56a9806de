"""Putting more n-grams than fit in memory into the order of a trie."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from hiero.lm.ngrams import make_records
from hiero.lm.workspace import Workspace
from hiero.work.shards import Records

_SAMPLES_PER_PARTITION = 64


def first_words(ngrams: Records) -> NDArray[np.uint32]:
    keys = np.ascontiguousarray(ngrams["key"])
    return keys.view(">u4").reshape(len(keys), keys.itemsize // 4)[:, -1].astype(np.uint32)


class TrieOrder:
    """Sorts n-grams on disk by a key: their word ids, last word first, as big-endian bytes.

    numpy compares such keys as if the shorter ended in zeros, so an n-gram comes just before the
    longer n-grams that end with it. All orders are cut into the same ranges of keys, which are
    chosen from a sample to be of similar size.
    """

    def __init__(self, counts: tuple[int, ...], ids: NDArray[np.uint32], workspace: Workspace):
        """`ids` gives each word's id in the trie."""
        self._ids = ids.astype(">u4")
        self._workspace = workspace
        self._partition_count = workspace.shard_count(sum(counts))
        self._stride = max(sum(counts) // self._partition_count // _SAMPLES_PER_PARTITION, 1)
        self._types = [
            np.dtype([("key", f"S{4 * length}"), ("prob", np.float32), ("backoff", np.float32)])
            for length in range(1, len(counts) + 1)
        ]
        self._unsorted = [workspace.batches(dtype) for dtype in self._types]
        self._batches = [0] * len(counts)
        self._samples: list[NDArray[np.bytes_]] = []

    def add(self, entries: Records) -> None:
        """Takes a batch of `entry_type`."""
        level = entries["words"].shape[1] - 1
        dtype = self._types[level]
        for start in range(0, len(entries), self._workspace.batch_rows):
            batch = entries[start : start + self._workspace.batch_rows]
            keys = np.ascontiguousarray(self._ids[batch["words"][:, ::-1]]).view(dtype["key"])[:, 0]
            ngrams = make_records(dtype, key=keys, prob=batch["prob"], backoff=batch["backoff"])
            self._unsorted[level].put(self._batches[level], ngrams)
            self._batches[level] += 1
            self._samples.append(keys[:: self._stride].copy())

    def ranges(self) -> Iterator[list[Records]]:
        """For each range of keys in turn, its sorted n-grams of each length."""
        samples = np.sort(np.concatenate(self._samples))
        bounds = samples[
            np.arange(1, self._partition_count) * len(samples) // self._partition_count
        ]
        by_range = [self._workspace.partitions(one, self._partition_count) for one in self._types]
        for unsorted, batches, partitions in zip(
            self._unsorted, self._batches, by_range, strict=True
        ):
            for number, ngrams in enumerate(map(unsorted.get, range(batches))):
                partitions.distribute(number, ngrams, bounds.searchsorted(ngrams["key"]))
            self._workspace.work.discard(unsorted.folder)
        for partition in range(self._partition_count):
            levels = (partitions.load(partition) for partitions in by_range)
            yield [ngrams.take(ngrams["key"].argsort()) for ngrams in levels]
