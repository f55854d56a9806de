"""Gives ids to the words of a new grammar's corpus.

A lower id takes fewer bits, so the commonest words of the whole corpus get theirs first. The other
words follow, shard by shard.
"""

import json
from collections import Counter, deque
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import count
from pathlib import Path
from typing import NamedTuple

from hiero._native import FIRST_WORD
from hiero.grammar.symbols import WordIds
from hiero.model.counting import subtree_counts, words_of
from hiero.pipelines.building.tasks import Shard
from hiero.settings import ModelSettings
from hiero.store.store import Store
from hiero.work.work import Work, write_whole

_COMMON_WORDS = 150_000
"""How many words of each side are ranked, and then held in memory to spare the database."""


class Survey(NamedTuple):
    """What a shard holds besides its words."""

    pairs: int
    subtrees: dict[tuple[str, bool], int]


def store_words(store: Store, shards: Sequence[Shard], work: Work) -> list[Survey]:
    """Fills the vocabularies, and writes each shard's file of ids."""
    total = len(shards)
    surveys = list(work.map("Counting words", partial(_survey, store.settings), shards, total))
    work.once("common words", partial(_add_common_words, store, shards))
    with store.reading():
        common = [
            dict(zip(table.commonest(_COMMON_WORDS), count(FIRST_WORD)))
            for table in (store.sources, store.targets)
        ]
    add = partial(_add_other_words, store, common)
    deque(work.map_and_store("Storing words", _listed, add, shards, total), 0)
    return surveys


def _commonest(parts: Iterable[dict[str, int]]) -> list[str]:
    """About the commonest words, in order. Rare ones are dropped early, to bound the memory."""
    counts: Counter[str] = Counter()
    for part in parts:
        counts.update(part)
        if len(counts) > 2 * _COMMON_WORDS:
            counts = Counter(dict(counts.most_common(_COMMON_WORDS)))
    return [word for word, _ in counts.most_common(_COMMON_WORDS)]


def _counts_path(shard: Shard, side: int) -> Path:
    return shard.ids.with_suffix(f".counts-{side}")


def _read_counts(shard: Shard, side: int) -> dict[str, int]:
    counts: dict[str, int] = json.loads(_counts_path(shard, side).read_bytes())
    return counts


def _survey(settings: ModelSettings, shard: Shard) -> Survey:
    pairs = list(shard.pairs)
    for side, words in enumerate(words_of(settings, pairs)):
        write_whole(_counts_path(shard, side), json.dumps(Counter(words)).encode())
    return Survey(len(pairs), dict(subtree_counts(settings, pairs)))


def _add_common_words(store: Store, shards: Sequence[Shard]) -> None:
    for side, table in enumerate((store.sources, store.targets)):
        words = _commonest(_read_counts(shard, side) for shard in shards)
        with store.writing():
            table.add(words)


def _listed(shard: Shard) -> tuple[Shard, list[list[str]]]:
    return shard, [list(_read_counts(shard, side)) for side in range(2)]


def _add_other_words(
    store: Store, common: Sequence[dict[str, int]], listed: tuple[Shard, list[list[str]]]
) -> None:
    (shard, sides), found = listed, []
    with store.writing():
        for table, known, words in zip((store.sources, store.targets), common, sides, strict=True):
            ids = table.add(word for word in words if word not in known)
            found.append({word: known.get(word) or ids[word] for word in words})
    shard.write_ids(WordIds(*found))
