"""Reorders the search's best translations with a model that is too slow for the search itself."""

from collections.abc import Sequence
from dataclasses import replace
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
    scorers: Sequence[tuple[Sequence[str], SentenceScorer]],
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
    scores = np.array([one.score for one in hypotheses])
    ranked = list(range(len(hypotheses)))
    contenders = ranked[:count]
    for names, scorer in sorted(scorers, key=lambda named: -named[1].contenders):
        # A scorer is fixed while the grammar learns. So that it cannot undo a lesson, the winner
        # must keep every word of the best so far that the scorer does not know.
        new_words = scorer.unfamiliar(nbest.source, hypotheses[contenders[0]].words)
        contenders = contenders[: scorer.contenders]
        others = [row for row in ranked if row not in contenders][: max(size - len(contenders), 0)]
        columns = list(map(nbest.feature_names.index, names))
        # The contenders are a batch of their own, so that rounding ignores the list's length.
        for rows in filter(None, (contenders, others)):
            added = np.asarray(scorer.values(nbest.source, [hypotheses[row] for row in rows]))
            features[np.ix_(rows, columns)] = added
            scores[rows] += (added * weights[columns]).sum(axis=1)
        ranked = sorted(contenders + others, key=lambda row: -scores[row])
        contenders = [
            row for row in ranked if row in contenders and new_words.issubset(hypotheses[row].words)
        ]
    winner = contenders[0]
    rows = [winner, *(row for row in ranked if row != winner and scores[row] <= scores[winner])]
    return nbest.holding(
        replace(hypotheses[row], features=features[row], score=float(scores[row]))
        for row in rows[:size]
    )
