"""Scores whether two texts translate each other, by which words occur together in the corpus.

A word is described by its best partner on the other side. How much likelier that description is in
the corpus's own pairs than in chance pairs is counted, so nothing needs to be known of a language.
"""

from collections.abc import Sequence
from functools import cache
from itertools import chain

import numpy as np
import regex
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ids = NDArray[np.uint32]

CHANCE_OFFSET = 11
"""A source and the target this many pairs later stand for two texts that have nothing in common."""
_TOKEN = regex.compile(r"\p{Han}|[\p{Thai}\p{Lao}\p{Khmer}]{1,3}|[^\W\d_\p{Han}]+|\d+|[^\w\s]")
_STEM, _WORDS = 5, 24
"""How many letters of a word count, and how many words of a text."""
_PAIRS_AT_ONCE = 250
_MOST_SLOTS = 1 << 22
_DICE_EDGES = np.array([0.01, 0.03, 0.06, 0.1, 0.2, 0.35, 0.5, 0.7], np.float32)
_COUNT_EDGES = np.array([2, 3, 5, 10, 40, 200])
_COPIED = len(_DICE_EDGES) + 1
"""The grade of a word that the other side has too."""
_KINDS = (_COPIED + 1) * (len(_COUNT_EDGES) + 1)
_PRIOR_COUNT = 10
_DEPENDENCE = 0.35
"""Scales the sum over words, since they and the two sides repeat each other's evidence."""


class Association:
    def __init__(self, sources: Sequence[str], targets: Sequence[str]) -> None:
        ids: dict[str, int] = {}
        self._sources, self._targets = (_encode(side, ids) for side in (sources, targets))
        self._counts = [
            np.bincount(side.ravel(), minlength=len(ids) + 1).astype(np.float32)
            for side in (self._sources, self._targets)
        ]
        cells = int((self._sources > 0).sum(axis=1) @ (self._targets > 0).sum(axis=1))
        self._together = np.zeros(min(4 << cells.bit_length(), _MOST_SLOTS), np.uint16)
        for at in range(0, len(sources), _PAIRS_AT_ONCE):
            source, target = (s[at : at + _PAIRS_AT_ONCE] for s in (self._sources, self._targets))
            repeats = [
                self._counts[n][side] * (side > 0) > 1 for n, side in enumerate((source, target))
            ]
            slots = self._slots(source, target)[repeats[0][:, :, None] & repeats[1][:, None, :]]
            np.add.at(self._together, slots, np.uint16(1))
        self._own, self._chance = self._describe(0), self._describe(CHANCE_OFFSET)
        self.calibrate(np.ones(len(sources)))

    def calibrate(self, soundness: Floats) -> None:
        """Learns what each description is worth, from each pair's probability of being sound."""
        weights = np.repeat(soundness, self._own.shape[1])
        own = np.bincount(self._own.ravel(), weights, _KINDS + 1) / max(soundness.mean(), 0.05)
        chance = np.bincount(self._chance.ravel(), minlength=_KINDS + 1)
        self._worth = _DEPENDENCE * np.log((own + _PRIOR_COUNT) / (chance + _PRIOR_COUNT))
        self._worth[_KINDS] = 0

    def log_odds(self, offset: int) -> Floats:
        """For each source, the evidence that the target `offset` pairs later translates it."""
        found: Floats = self._worth[self._describe(offset) if offset else self._own].sum(axis=1)
        return found

    def _describe(self, offset: int) -> NDArray[np.uint8]:
        """The kind of each word of each source, and then of each word of the target at `offset`."""
        rows = []
        for at in range(0, size := len(self._sources), _PAIRS_AT_ONCE):
            own = np.arange(at, min(at + _PAIRS_AT_ONCE, size))
            source, target = self._sources[own], self._targets[other := (own + offset) % size]
            together = self._together.take(self._slots(source, target)).astype(np.float32)
            # The pairs that the two texts come from must not be their own evidence.
            together -= _has(self._targets[own], target)[:, None, :]
            if offset:
                together -= _has(self._sources[other], source)[:, :, None]
            seen = self._counts[0][source], self._counts[1][target]
            counts = seen[0][:, :, None], seen[1][:, None, :]
            dice = 2 * np.minimum(together, np.minimum(*counts) - 1) / (counts[0] + counts[1] + 1)
            dice *= (source > 0)[:, :, None] & (target > 0)[:, None, :]
            rows.append(
                np.hstack(
                    (
                        _kinds(source, target, seen[0], dice.max(axis=2)),
                        _kinds(target, source, seen[1], dice.max(axis=1)),
                    )
                )
            )
        return np.vstack(rows)

    def _slots(self, source: Ids, target: Ids) -> Ids:
        mixed = (source * np.uint32(0x9E3779B1))[:, :, None] + target[:, None, :]
        slots = (mixed * np.uint32(0x85EBCA6B) >> 10) & np.uint32(len(self._together) - 1)
        return np.asarray(slots, np.uint32)


def _encode(texts: Sequence[str], ids: dict[str, int]) -> Ids:
    """A row of each text's distinct words, padded with zeros."""

    @cache  # No token holds a space, and what stands between spaces repeats.
    def stems(piece: str) -> list[str]:
        return [word[:_STEM] for word in _TOKEN.findall(piece)]

    rows = np.zeros((len(texts), _WORDS), np.uint32)
    for row, text in zip(rows, texts, strict=True):
        found = chain.from_iterable(map(stems, text.lower().split(" ")))
        words = list(dict.fromkeys(found))[:_WORDS]
        row[: len(words)] = [ids.setdefault(word, len(ids) + 1) for word in words]
    return rows


def _has(texts: Ids, words: Ids) -> NDArray[np.bool_]:
    """For each of `words`, whether the text in the same row has it."""
    return np.asarray((words == texts.T[:, :, None]).any(axis=0))


def _kinds(
    words: Ids, others: Ids, counts: NDArray[np.float32], dice: NDArray[np.float32]
) -> NDArray[np.uint8]:
    grades = np.where(_has(others, words), _COPIED, np.digitize(dice, _DICE_EDGES))
    kinds = grades + (_COPIED + 1) * np.digitize(counts, _COUNT_EDGES)
    return np.where(words > 0, kinds, _KINDS).astype(np.uint8)
