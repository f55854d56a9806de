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

    @property
    def reach(self) -> float:
        """The most by which it is likely to change a lead, for each unit of its features' weights.

        A hypothesis that is further behind is no contender.
        """

    def values(self, source: Sequence[str], hypotheses: Sequence[Hypothesis]) -> ArrayLike:
        """For each hypothesis, a row with the value of each of the scorer's features."""

    def unfamiliar(self, source: Sequence[str], target: Sequence[str]) -> set[str]:
        """The words of `target` that the scorer was not trained on, and so cannot judge."""


NamedScorers = Sequence[tuple[Sequence[str], SentenceScorer]]
"""Scorers, each after the names of its features."""


def reach_of(scorers: NamedScorers, names: Sequence[str], weights: NDArray[np.float64]) -> float:
    """How far behind the best a hypothesis may be, and yet win by these scorers."""
    return sum(
        scorer.reach * abs(weight)
        for own, scorer in scorers
        for name in own
        if (weight := weights.item(names.index(name)))
    )


def rescore(
    scorers: NamedScorers,
    nbest: NBest,
    weights: NDArray[np.float64],
    count: int,
    size: int,
) -> NBest:
    """Fills in each scorer's features, which are given with it, and returns the best `size`.

    Only the first `count` may win. The scorers take turns, each with the best of the last one's
    contenders, so the winner does not depend on `size`. Hypotheses that outscore it are removed.
    """
    hypotheses, features = nbest.hypotheses, nbest.feature_matrix()
    scores = [one.score for one in hypotheses]
    ranked = list(range(len(hypotheses)))
    contenders = ranked[:count]
    scorers = sorted(scorers, key=lambda named: -named[1].contenders)
    for turn, (names, scorer) in enumerate(scorers):
        # A scorer is fixed while the grammar learns. So that it cannot undo a lesson, the winner
        # must keep every word of the best so far that the scorer does not know.
        new_words = scorer.unfamiliar(nbest.source, hypotheses[contenders[0]].words)
        least = scores[contenders[0]] - reach_of(scorers[turn:], nbest.feature_names, weights)
        contenders = [row for row in contenders[: scorer.contenders] if scores[row] >= least]
        others = [row for row in ranked if row not in contenders][: max(size - len(contenders), 0)]
        columns = list(map(nbest.feature_names.index, names))
        # The contenders are a batch of their own, so that rounding ignores the list's length.
        for rows in filter(None, (contenders, others)):
            added = np.asarray(scorer.values(nbest.source, [hypotheses[row] for row in rows]))
            for row, values in zip(rows, added.tolist(), strict=True):
                for column, value in zip(columns, values, strict=True):
                    features[row, column] = value
                    scores[row] += value * weights.item(column)
        ranked = sorted(contenders + others, key=lambda row: -scores[row])
        contenders = [
            row for row in ranked if row in contenders and new_words.issubset(hypotheses[row].words)
        ]
    winner = contenders[0]
    rows = [winner, *(row for row in ranked if row != winner and scores[row] <= scores[winner])]
    return nbest.holding(
        Hypothesis(hypotheses[row].tokens, features[row], scores[row], hypotheses[row].derivation)
        for row in rows[:size]
    )
