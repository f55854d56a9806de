"""Stores a new grammar's corpus: its words, its pairs and their indexes.

Workers prepare the rows, and this process inserts them. Both indexes are sorted on disk first, so
that every insertion is at the end of a table.
"""

from collections import Counter, deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hiero.pairs import AlignedPair
from hiero.pipelines.building.tasks import Shard
from hiero.pipelines.building.words import store_words
from hiero.store.base.corpus import digest_of, row_of
from hiero.store.base.matches import postings_of
from hiero.store.store import Store
from hiero.work.shards import MOST_PARTITIONS, Keys, Records, Shards
from hiero.work.work import Work

Cut = Callable[[Path], Sequence[Iterable[AlignedPair]]]
"""Cuts a corpus into parts that pickle. It may keep their files in the folder that it is given."""

_ENTRY = np.dtype([("value", np.int64)])
_PAIRS_A_SHARD, _ENTRIES_AT_ONCE = 30_000, 100_000
_ROW_BITS = 32


@dataclass(frozen=True)
class StoredCorpus:
    shards: list[Shard]
    pairs: int
    subtrees: Counter[tuple[str, bool]]
    """These are not stored yet, since adding them is not safe to repeat."""


def store_corpus(store: Store, cut: Cut, work: Work) -> StoredCorpus:
    folder = work.new_folder()
    shards = [Shard(pairs, folder / f"ids-{number}") for number, pairs in enumerate(cut(folder))]
    surveys = store_words(store, shards, work)
    sizes = [survey.pairs for survey in surveys]
    subtrees: Counter[tuple[str, bool]] = Counter()
    for survey in surveys:
        subtrees.update(survey.subtrees)

    count = min(sum(sizes) // _PAIRS_A_SHARD + 1, MOST_PARTITIONS)
    indexes = _Indexes(*(Shards(work.new_folder(), _ENTRY, count, _unsigned) for _ in range(2)))
    jobs, add_rows = (
        zip(accumulate(sizes, initial=1), shards, strict=False),
        partial(_add_rows, store),
    )
    deque(work.map_and_store("Storing pairs", indexes.code_rows, add_rows, jobs, len(shards)), 0)
    add_entries = partial(_add_entries, store)
    deque(work.map_and_store("Indexing pairs", indexes.sort, add_entries, range(count), count), 0)
    work.discard(indexes.digests.folder, indexes.postings.folder)
    return StoredCorpus(shards, sum(sizes), subtrees)


@dataclass(frozen=True)
class _Indexes:
    digests: Shards
    """Each pair's digest, shifted left, plus the number of its row."""
    postings: Shards

    def code_rows(self, job: tuple[int, Shard]) -> tuple[int, list[bytes]]:
        """Takes the number of a shard's first row with the shard, and returns it with the rows."""
        first, shard = job
        ids, rows, digests, postings = shard.read_ids(), [], [], []
        for number, pair in enumerate(shard.pairs, first):
            rows.append(row_of(pair, ids.source, ids.target))
            digests.append((digest_of(pair.source, pair.target) << _ROW_BITS) + number)
            postings += postings_of(pair)
        self.digests.put(first, np.array(digests, np.int64).view(_ENTRY))
        self.postings.put(first, np.array(postings, np.int64).view(_ENTRY))
        return first, rows

    def sort(self, shard: int) -> list[NDArray[np.int64]]:
        return [np.sort(index.load(shard)["value"]) for index in (self.digests, self.postings)]


def _add_rows(store: Store, rows: tuple[int, list[bytes]]) -> None:
    with store.writing():
        store.corpus.set_rows(*rows)


def _add_entries(store: Store, entries: list[NDArray[np.int64]]) -> None:
    digests, postings = entries
    with store.writing():
        store.corpus.index([divmod(entry, 1 << _ROW_BITS) for entry in digests.tolist()])
        for start in range(0, len(postings), _ENTRIES_AT_ONCE):
            store.matches.add_postings(postings[start : start + _ENTRIES_AT_ONCE].tolist())


def _unsigned(entries: Records) -> Keys:
    """Keys in the order of the signed values."""
    keys: Keys = entries["value"].astype(np.uint64) ^ np.uint64(1 << 63)
    return keys
