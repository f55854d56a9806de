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
    """Every sentence's candidates, end to end. No sentence is without one."""

    features: NDArray[np.floating[Any]]
    """Shape (candidates, features)."""
    statistics: Floats
    """Each candidate's BLEU statistics."""
    sizes: NDArray[np.intp]
    """How many candidates each sentence has."""

    @property
    def starts(self) -> NDArray[np.intp]:
        return np.concatenate([[0], self.sizes[:-1].cumsum()])

    def sentences(self) -> Iterator[slice]:
        """The rows of each sentence."""
        return (slice(*bounds) for bounds in pairwise([0, *self.sizes.cumsum().tolist()]))

    def spread(self, values: Floats) -> Floats:
        """Gives each candidate its sentence's entry of `values`."""
        return np.repeat(values, self.sizes, axis=0)

    def best(self, scores: Floats) -> NDArray[np.intp]:
        """The row of each sentence's highest score; the first of equals."""
        highest = np.flatnonzero(scores == self.spread(np.maximum.reduceat(scores, self.starts)))
        return highest[np.searchsorted(highest, self.starts)]

    def scores(self, weights: Floats) -> Floats:
        """In the features' own precision, since converting them would copy them all."""
        return np.asarray(self.features @ weights.astype(self.features.dtype), np.float64)

    def totals(self, weights: Floats) -> Floats:
        """The BLEU statistics of the translations that these weights choose."""
        totals: Floats = self.statistics[self.best(self.scores(weights))].sum(axis=0)
        return totals

    def bleu(self, weights: Floats) -> float:
        return float(bleu(self.totals(weights)))
