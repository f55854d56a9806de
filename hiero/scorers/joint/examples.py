"""A sample of the corpus, packed into arrays and cut into batches."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count

import numpy as np
from numpy.typing import NDArray

from hiero.errors import InputError
from hiero.pairs import AlignedPair
from hiero.scorers.joint.network import Links
from hiero.scorers.joint.words import END_ROW, SOURCE_PARTS, START_ROW, TARGET_PARTS, WordRows
from hiero.scorers.sampling import sample

_PLACE_BITS = 8
"""A packed word has its id in the high bits. These low bits hold a target word's anchor, counted
from one, or whether a source word has no link."""
_PLACE = (1 << _PLACE_BITS) - 1
_BATCH_WORDS = 800


@dataclass(frozen=True)
class Batch:
    """B sentence pairs, with S source places and up to T target steps."""

    source: NDArray[np.intp]
    """Rows of the source table. The shape is (parts of a word, S, B)."""
    target: NDArray[np.intp]
    """Each target word's row, between a start and an end. The shape is (T + 1, B)."""
    links: Links


class Examples:
    def __init__(self, pairs: Callable[[], Iterable[AlignedPair]], most_words: int) -> None:
        sources: dict[str, int] = defaultdict(count().__next__)
        targets: dict[str, int] = defaultdict(count().__next__)
        # All pairs share one array. Freed objects for each pair would stay resident, because the
        # vocabulary's strings would be allocated among them.
        words, ranks, starts = array("I"), array("q"), array("q")
        for rank, pair in _sampled(pairs, most_words):
            ranks.append(rank)
            starts.append(len(words))
            words.extend(_pack(pair, sources, targets))
        if not words:
            raise InputError("there are no sentence pairs to learn the joint model from")
        self._words = np.frombuffer(words, np.uint32)
        order = np.argsort(ranks)
        sizes = np.diff(starts, append=len(words))[order]
        self._starts = np.array(starts)[order] + 1
        self._source_lengths = self._words[self._starts - 1].astype(np.intp)
        self._target_lengths = sizes - 1 - self._source_lengths
        self.target_words = int(self._target_lengths.sum())

        source_counts = self._counts(self._starts, self._source_lengths, len(sources))
        target_starts = self._starts + self._source_lengths
        target_counts = self._counts(target_starts, self._target_lengths, len(targets))
        self.source_rows = WordRows.of(SOURCE_PARTS, _seen(sources, source_counts))
        self.target_rows = WordRows.of(TARGET_PARTS, _seen(targets, target_counts))
        self._source_table = np.array([*map(self.source_rows.rows, sources)], np.int32).T
        self._target_table = np.array([*map(self.target_rows.row, targets), END_ROW])
        self.target_counts = np.bincount(
            self._target_table[:-1], target_counts, self.target_rows.size
        )
        """How often each row is predicted."""

    def plan(self, rng: np.random.Generator) -> list[NDArray[np.intp]]:
        """The batches of one pass. A batch has equally long sources, and similar targets."""
        batches = []
        for length in np.unique(self._source_lengths):
            (group,) = (self._source_lengths == length).nonzero()
            lengths = self._target_lengths[group]
            order = np.argsort(lengths + (2 + length / 10) * rng.random(len(group)))
            parts = min((lengths + 1).sum() // _BATCH_WORDS + 1, len(group))
            batches += np.array_split(group[order], parts)
        return [batches[number] for number in rng.permutation(len(batches))]

    def batch(self, chosen: NDArray[np.intp]) -> Batch:
        starts, lengths = self._starts[chosen], self._target_lengths[chosen]
        size = int(self._source_lengths[chosen[0]])
        words = self._words[starts + np.arange(size)[:, None]]
        source = np.empty((len(self._source_table), size + 2, len(chosen)), np.intp)
        source[:, 0], source[:, -1] = START_ROW, END_ROW
        source[:, 1:-1] = self._source_table[:, words >> _PLACE_BITS]

        steps = np.arange(lengths.max() + 1)[:, None]
        is_word = steps < lengths
        packed = self._words.take(starts + size + steps, mode="clip").astype(np.intp)
        target = np.full((len(steps) + 1, len(chosen)), START_ROW)
        target[1:] = self._target_table[np.where(is_word, packed >> _PLACE_BITS, -1)]
        anchors = np.where(is_word, packed & _PLACE, size + 1)
        return Batch(source, target, Links(anchors, steps <= lengths, words & _PLACE > 0))

    def _counts(
        self, starts: NDArray[np.intp], lengths: NDArray[np.intp], size: int
    ) -> NDArray[np.intp]:
        counts = np.zeros(size, np.intp)
        for part in _slices(len(starts)):
            spans = zip(starts[part].tolist(), lengths[part].tolist(), strict=True)
            words = np.concatenate([self._words[at : at + length] for at, length in spans])
            counts += np.bincount(words >> _PLACE_BITS, minlength=size)
        return counts


def _sampled(
    pairs: Callable[[], Iterable[AlignedPair]], most_words: int
) -> Iterator[tuple[int, AlignedPair]]:
    """The sampled pairs in the corpus's order, each with its rank in a random order."""
    sizes = array("I", (_size(pair) if pair.source else 0 for pair in pairs()))
    ranks = np.full(len(sizes), -1)
    chosen = np.array(sample(range(len(sizes)), sizes.__getitem__, most_words), np.intp)
    ranks[chosen] = np.arange(len(chosen))
    # An update may have come between the two readings.
    ranked = zip(map(int, ranks), pairs(), strict=False)
    return ((rank, pair) for rank, pair in ranked if rank >= 0 and pair.source)


def _size(pair: AlignedPair) -> int:
    return 1 + len(pair.source) + len(pair.target)


def _pack(pair: AlignedPair, sources: dict[str, int], targets: dict[str, int]) -> Iterable[int]:
    """The length of the source, then its packed words, then those of the target."""
    is_dropped, anchors = [1] * len(pair.source), [0] * len(pair.target)
    for source, target in reversed(pair.alignments[0]):
        is_dropped[source], anchors[target] = 0, source + 1
    sides = _numbered(pair.source, sources, is_dropped), _numbered(pair.target, targets, anchors)
    return chain([len(pair.source)], *sides)


def _numbered(words: Sequence[str], numbers: dict[str, int], places: list[int]) -> list[int]:
    return [numbers[word] << _PLACE_BITS | place for word, place in zip(words, places, strict=True)]


def _seen(words: Iterable[str], counts: NDArray[np.intp]) -> dict[str, int]:
    return {word: times for word, times in zip(words, counts.tolist(), strict=True) if times}


def _slices(size: int) -> Iterator[slice]:
    return (slice(start, start + 10_000) for start in range(0, size, 10_000))
