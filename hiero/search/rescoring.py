"""Reorders the search's best translations with a model that is too slow for the search itself."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hiero.search.results import Hypothesis, NBest


class SentenceScorer(Protocol):
    """A model that scores whole translations, after the search."""

    @property
    def contenders(self) -> int:
        """How many of the search's best hypotheses may win, unless the beam is narrower."""

    def values(self, source: Sequence[str], hypotheses: Sequence[Hypothesis]) -> ArrayLike:
        """For each hypothesis, a row with the value of each of the scorer's features."""

    def unfamiliar(self, source: Sequence[str], target: Sequence[str]) -> set[str]:
        """The words of `target` that the scorer was not trained on, and so cannot judge."""


def rescore(
    scorer: SentenceScorer,
    feature_names: Sequence[str],
    nbest: NBest,
    weights: NDArray[np.float64],
    count: int,
) -> NBest:
    """Fills in the scorer's features and sorts again, letting only the first `count` win.

    Ineligible hypotheses that outscore the best eligible one are removed.
    """
    # The first `count` are a batch of their own, so that rounding ignores the list's length.
    batches = filter(None, (nbest.hypotheses[:count], nbest.hypotheses[count:]))
    added = np.vstack([np.asarray(scorer.values(nbest.source, batch)) for batch in batches])
    columns = list(map(nbest.feature_names.index, feature_names))
    features = nbest.feature_matrix()
    features[:, columns] = added
    gains = (added * weights[columns]).sum(axis=1).tolist()
    rescored = [
        Hypothesis(one.tokens, row, one.score + gain, one.derivation)
        for one, row, gain in zip(nbest.hypotheses, features, gains, strict=True)
    ]
    # The scorer is fixed while the grammar learns. So that it cannot undo a lesson, the winner
    # must keep every word of the search's best that the scorer does not know.
    new_words = scorer.unfamiliar(nbest.source, nbest.best.words)
    eligible = (one for one in rescored[:count] if not new_words or new_words.issubset(one.words))
    winner = max(eligible, key=lambda one: one.score)
    rescored.sort(key=lambda one: -one.score)
    return nbest.holding(rescored[rescored.index(winner) :])
