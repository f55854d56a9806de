"""Candidate translations of a whole dev set, as the optimisers see them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hiero.tuning.bleu import Floats, bleu


@dataclass(frozen=True)
class Lists:
    """The n-best lists of all sentences, concatenated. Each sentence has at least one candidate."""

    features: NDArray[np.floating[Any]]
    """The feature values, with shape (candidates, features)."""
    statistics: Floats
    """Each candidate's BLEU statistics."""
    sizes: NDArray[np.intp]
    """How many candidates each sentence has."""

    @property
    def starts(self) -> NDArray[np.intp]:
        """The row of each sentence's first candidate."""
        return np.concatenate([[0], self.sizes[:-1].cumsum()])

    def sentences(self) -> Iterator[slice]:
        """The rows of each sentence."""
        return (slice(*bounds) for bounds in pairwise([0, *self.sizes.cumsum().tolist()]))

    def spread(self, values: Floats) -> Floats:
        """Repeats each sentence's entry of `values` once for each of its candidates."""
        return np.repeat(values, self.sizes, axis=0)

    def best(self, scores: Floats) -> NDArray[np.intp]:
        """The row of each sentence's highest score. The first row wins a tie."""
        highest = np.flatnonzero(scores == self.spread(np.maximum.reduceat(scores, self.starts)))
        return highest[np.searchsorted(highest, self.starts)]

    def scores(self, weights: Floats) -> Floats:
        """Each candidate's score, summed in the features' precision to avoid copying them all."""
        return np.asarray(self.features @ weights.astype(self.features.dtype), np.float64)

    def totals(self, weights: Floats) -> Floats:
        """The BLEU statistics of the translations that these weights choose."""
        totals: Floats = self.statistics[self.best(self.scores(weights))].sum(axis=0)
        return totals

    def bleu(self, weights: Floats) -> float:
        return float(bleu(self.totals(weights)))
