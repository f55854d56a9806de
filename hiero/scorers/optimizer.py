"""Adam with weight decay, on a schedule that rises quickly and then falls in a line to zero."""

import numpy as np
from numpy.typing import NDArray

from hiero import _native

Floats = NDArray[np.float32]

_WARM_UP_STEPS = 50
_MEAN_RATE = 0.1
_SQUARE_RATE = 0.01
_EPSILON = 1e-6


def _pace(step: int, steps: int) -> float:
    """The share of the full learning rate at `step`, counted from one."""
    return min(step / _WARM_UP_STEPS, 1 - (step - 1) / steps)


class Adam:
    """Updates `weights` in place, `steps` times."""

    def __init__(self, weights: dict[str, Floats], steps: int, rate: float, decay: float) -> None:
        self._weights = weights
        self._moments = {
            name: np.zeros((2, array.size), np.float32) for name, array in weights.items()
        }
        self._steps, self._rate, self._decay = steps, rate, decay

    def update(self, step: int, gradients: dict[str, Floats]) -> None:
        rate = self._rate * _pace(step, self._steps)
        unbias = (1 - (1 - _SQUARE_RATE) ** step) ** 0.5 / (1 - (1 - _MEAN_RATE) ** step)
        rates = rate * unbias, 1 - rate * self._decay, _MEAN_RATE, _SQUARE_RATE, _EPSILON
        for name, gradient in gradients.items():
            means, squares = self._moments[name]
            weights = self._weights[name].reshape(-1)
            _native.adam_step(gradient.reshape(-1), weights, means, squares, *rates)


class SparseAdam:
    """Adam for an embedding table, with no momentum and one scale a row. Only used rows change."""

    def __init__(self, table: Floats, steps: int, rate: float, decay: float) -> None:
        self._table = table
        self._squares = np.zeros(len(table), np.float32)
        self._steps, self._rate, self._decay = steps, rate, decay

    def update(self, step: int, rows: NDArray[np.intp], gradients: Floats) -> None:
        """`gradients[i]` applies to each table row in `rows[:, i]`. Rows may repeat."""
        used, places = np.unique(rows, return_inverse=True)
        gradient = np.zeros((len(used), gradients.shape[1]), np.float32)
        for line in places.reshape(rows.shape):
            _native.add_rows(gradient, line, gradients)
        # The floor keeps a row that is never used from sinking into slow, subnormal numbers.
        np.maximum(self._squares * (1 - _SQUARE_RATE), _EPSILON**2, out=self._squares)
        self._squares[used] += np.vecdot(gradient, gradient) * (_SQUARE_RATE / gradient.shape[1])
        rate = self._rate * _pace(step, self._steps)
        gradient *= rate * np.sqrt((1 - (1 - _SQUARE_RATE) ** step) / self._squares[used, None])
        self._table[used] = self._table[used] * (1 - rate * self._decay) - gradient
