"""Adam with weight decay, on a schedule that rises quickly and then falls in a line to zero."""

from __future__ import annotations  # Or naming np.random would import it at start-up.

import numpy as np
from numpy.typing import NDArray

from hiero.context.lstm import Floats

_WARM_UP_STEPS = 50
_MEAN_RATE = 0.1
_SQUARE_RATE = 0.01
_EPSILON = 1e-6


def _pace(step: int, steps: int) -> float:
    """The share of the full learning rate at `step`, counted from one."""
    return min(step / _WARM_UP_STEPS, 1 - (step - 1) / steps)


def dropout_mask(rng: np.random.Generator, shape: tuple[int, ...], share: float) -> Floats:
    """Zero in about `share` of its places, and one on average."""
    is_kept = rng.integers(256, size=shape, dtype=np.uint8) >= round(256 * share)
    return is_kept.astype(np.float32) / np.float32(1 - share)


class Adam:
    """Updates `weights` in place, `steps` times."""

    def __init__(self, weights: dict[str, Floats], steps: int, rate: float, decay: float) -> None:
        self._weights = weights
        self._means = {name: np.zeros_like(array) for name, array in weights.items()}
        self._squares = {name: np.zeros_like(array) for name, array in weights.items()}
        self._steps, self._rate, self._decay = steps, rate, decay

    def update(self, step: int, gradients: dict[str, Floats]) -> None:
        rate = self._rate * _pace(step, self._steps)
        unbias = (1 - (1 - _SQUARE_RATE) ** step) ** 0.5 / (1 - (1 - _MEAN_RATE) ** step)
        for name, gradient in gradients.items():
            weights, mean, square = self._weights[name], self._means[name], self._squares[name]
            mean += _MEAN_RATE * (gradient - mean)
            square += _SQUARE_RATE * (gradient * gradient - square)
            weights *= 1 - rate * self._decay
            weights -= rate * unbias * mean / (np.sqrt(square) + _EPSILON)


class SparseAdam:
    """For an embedding table: no momentum, one scale for a row, and only used rows change."""

    def __init__(self, table: Floats, steps: int, rate: float, decay: float) -> None:
        self._table = table
        self._squares = np.zeros(len(table), np.float32)
        self._steps, self._rate, self._decay = steps, rate, decay

    def update(self, step: int, rows: NDArray[np.int32], gradients: Floats) -> None:
        """`gradients` has a line for each of `rows`, which may repeat."""
        from scipy.sparse import csc_array  # Slow to import, and translating never needs it.

        used, places = np.unique(rows, return_inverse=True)
        ones, columns = np.ones(len(rows), np.float32), np.arange(len(rows) + 1)
        gradient = csc_array((ones, places, columns), (len(used), len(rows))) @ gradients
        # The floor keeps a row that is never used from sinking into slow, subnormal numbers.
        np.maximum(self._squares * (1 - _SQUARE_RATE), _EPSILON**2, out=self._squares)
        self._squares[used] += _SQUARE_RATE * (gradient * gradient).mean(1)
        rate = self._rate * _pace(step, self._steps)
        scales = rate * np.sqrt((1 - (1 - _SQUARE_RATE) ** step) / self._squares[used, None])
        self._table[used] = self._table[used] * (1 - rate * self._decay) - scales * gradient
