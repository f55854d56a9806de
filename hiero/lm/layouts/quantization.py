"""Quantisation: replacing each log probability or backoff by the index of the nearest centre.

The centres minimise the squared error (Lloyd, 1982). They are fitted to a histogram over the
half-precision floats, which takes the same small memory for a model of any size.
"""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]

_HALVES = 1 << 16
_LARGEST = float(np.finfo(np.float16).max)
_ROUNDS = 30


class Histogram:
    def __init__(self) -> None:
        self.counts = np.zeros(_HALVES, np.int64)

    def add(self, values: Floats) -> None:
        self.counts += np.bincount(_halves(values), minlength=_HALVES)


class Quantizer:
    """A table of 2**bits centres.

    With `keeps_zeros`, codes 0 and 1 are -0.0 and +0.0, which kenlm tells apart in a backoff.
    """

    def __init__(self, histogram: Histogram, bits: int, *, keeps_zeros: bool) -> None:
        self._reserved = 2 * keeps_zeros
        seen = np.flatnonzero(histogram.counts).astype(np.uint16)
        values, groups = np.unique(seen.view(np.float16).astype(np.float64), return_inverse=True)
        weights = np.bincount(groups, histogram.counts[seen]).astype(np.float64)
        size = (1 << bits) - self._reserved
        centres = _fit(values, weights, size) + 0.0  # Never -0.0 by accident.
        self.table = np.zeros(1 << bits, "<f4")
        self.table[0] = -0.0
        self.table[self._reserved : self._reserved + len(centres)] = centres
        self._codes = np.zeros(_HALVES, np.uint16)
        self._codes[seen] = _nearest(centres, values)[groups] + self._reserved

    def encode(self, values: Floats) -> NDArray[np.uint16]:
        """Each value's code. Every value, except a kept zero, must have been in the histogram."""
        codes = self._codes[_halves(values)]
        return np.where(values == 0, ~np.signbit(values), codes) if self._reserved else codes


def _halves(values: Floats) -> NDArray[np.uint16]:
    return values.clip(-_LARGEST, _LARGEST).astype(np.float16).view(np.uint16)


def _nearest(centres: NDArray[np.float64], values: NDArray[np.float64]) -> NDArray[np.intp]:
    return ((centres[1:] + centres[:-1]) / 2).searchsorted(values)


def _fit(
    values: NDArray[np.float64], weights: NDArray[np.float64], size: int
) -> NDArray[np.float64]:
    """At most `size` centres, in ascending order, for the ascending `values`."""
    if len(values) <= size:
        return values
    # The best centres are about as dense as the cube root of the values' density.
    densities = np.cbrt(weights * np.gradient(values) ** 2)
    for _ in range(_ROUNDS):  # A value far from the rest needs one centre, and no more.
        densities = np.minimum(densities, densities.sum() / size)
    cells = ((densities.cumsum() - densities / 2) / densities.sum() * size).astype(np.intp)
    for _ in range(_ROUNDS):
        totals = np.bincount(cells, weights)
        centres = np.bincount(cells, weights * values)[totals > 0] / totals[totals > 0]
        cells = _nearest(centres, values)
    return np.asarray(centres, np.float64)
