"""Reorders the search's best translations with a model that is too slow for the search itself."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from hiero.search.results import NBest

RESCORING_FEATURES = ("rescorer", "rescorer_words")
"""A log probability, and the length again, to offset its preference for short translations."""

_MAX_CONTENDERS = 10


class SentenceScorer(Protocol):
    def scores(
        self, source: Sequence[str], candidates: Sequence[Sequence[str]]
    ) -> NDArray[np.float64]: ...

    def unfamiliar(self, source: Sequence[str], target: Sequence[str]) -> set[str]: ...


def contender_count(beam: int) -> int:
    """How many of the search's best translations may win."""
    return min(beam, _MAX_CONTENDERS)


def _contenders(scorer: SentenceScorer, nbest: NBest, count: int) -> list[int]:
    """The ranks that may win: those of the first `count` that keep the best one's new words.

    The scorer is fixed while the grammar learns, and would otherwise undo what it was not taught.
    """
    new_words = scorer.unfamiliar(nbest.source, nbest.words[0])
    return [rank for rank, words in enumerate(nbest.words[:count]) if new_words.issubset(words)]


def _rescoring_features(
    scorer: SentenceScorer, source: Sequence[str], candidates: Sequence[Sequence[str]]
) -> NDArray[np.float64]:
    """Shape (candidates, RESCORING_FEATURES)."""
    return np.column_stack([scorer.scores(source, candidates), list(map(len, candidates))])


def rescore(
    scorer: SentenceScorer, nbest: NBest, weights: NDArray[np.float64], count: int
) -> NBest:
    """Fills in the features and sorts again. One that may not win is dropped if it would."""
    # Scored apart, the first few get the same digits whatever the length of the list.
    parts = nbest.words[:count], nbest.words[count:]
    added = np.vstack([_rescoring_features(scorer, nbest.source, part) for part in parts])
    columns = list(map(nbest.feature_names.index, RESCORING_FEATURES))
    features = nbest.features.copy()
    features[:, columns] = added
    scores = nbest.scores + (added * weights[columns]).sum(axis=1)

    winner = max(_contenders(scorer, nbest, count), key=scores.item)
    ranks = np.argsort(-scores, stable=True).tolist()
    ranks = ranks[ranks.index(winner) :]
    return replace(
        nbest,
        words=[nbest.words[rank] for rank in ranks],
        features=features[ranks],
        scores=scores[ranks],
        derivations=[nbest.derivations[rank] for rank in ranks if nbest.derivations],
        sources=[nbest.sources[rank] for rank in ranks if nbest.sources],
    )
