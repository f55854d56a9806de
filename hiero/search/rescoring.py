"""Reorders the search's best translations with a model that is too slow for the search itself."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from hiero.search.results import NBest


class SentenceScorer(Protocol):
    @property
    def features(self) -> tuple[str, ...]: ...

    @property
    def contenders(self) -> int:
        """How many of the search's best translations may win, if the beam is as wide."""

    def values(self, nbest: NBest) -> NDArray[np.float64]:
        """Shape (translations, features)."""

    def unfamiliar(self, source: Sequence[str], target: Sequence[str]) -> set[str]: ...


def _contenders(scorer: SentenceScorer, nbest: NBest, count: int) -> list[int]:
    """The ranks that may win: those of the first `count` that keep the best one's new words.

    The scorer is fixed while the grammar learns, and would otherwise undo what it was not taught.
    """
    new_words = scorer.unfamiliar(nbest.source, nbest.words[0])
    return [rank for rank, words in enumerate(nbest.words[:count]) if new_words.issubset(words)]


def rescore(
    scorer: SentenceScorer, nbest: NBest, weights: NDArray[np.float64], count: int
) -> NBest:
    """Fills in the features and sorts again. One that may not win is dropped if it would."""
    # Scored apart, the first few get the same digits whatever the length of the list.
    added = scorer.values(nbest.first(count))
    if len(nbest.words) > count:
        added = np.vstack([added, scorer.values(nbest.only(range(count, len(nbest.words))))])
    columns = list(map(nbest.feature_names.index, scorer.features))
    features = nbest.features.copy()
    features[:, columns] = added
    scores = nbest.scores + (added * weights[columns]).sum(axis=1)

    winner = max(_contenders(scorer, nbest, count), key=scores.item)
    ranks = np.argsort(-scores, stable=True).tolist()
    return replace(nbest, features=features, scores=scores).only(ranks[ranks.index(winner) :])
