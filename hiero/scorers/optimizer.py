"""Optimisers with weight decay, whose rate rises quickly and then falls in a line to zero."""

import numpy as np
from numpy.typing import NDArray

from hiero import _native

Floats = NDArray[np.float32]

_WARM_UP_STEPS = 50
_MEAN_RATE = 0.1
_SQUARE_RATE = 0.01
_EPSILON = 1e-6
_STEPS_A_SAMPLE, _COVARIANCE_KEPT = 4, 0.97
_STEPS_A_ROTATION, _EARLY_ROTATIONS = 48, (5, 13, 25)


def _pace(step: int, steps: int) -> float:
    """The share of the full learning rate at `step`, counted from one."""
    return min(step / _WARM_UP_STEPS, 1 - (step - 1) / steps)


class Soap:
    """Updates `weights` in place, `steps` times, by one-sided SOAP (Vyas et al., 2024).

    That is Adam in the eigenbasis of the covariance of a matrix's gradient rows. A layer's inputs
    are correlated, and in that basis each direction gets a step size of its own.
    """

    def __init__(self, weights: dict[str, Floats], steps: int, rate: float, decay: float) -> None:
        self._matrices = {name: _RotatedMatrix(array) for name, array in weights.items()}
        self._steps, self._rate, self._decay = steps, rate, decay
        self.arrays = [array for matrix in self._matrices.values() for array in matrix.arrays]

    def update(self, step: int, gradients: dict[str, Floats]) -> None:
        rate = self._rate * _pace(step, self._steps)
        unbias = (1 - (1 - _SQUARE_RATE) ** step) ** 0.5 / (1 - (1 - _MEAN_RATE) ** step)
        for name, gradient in gradients.items():
            matrix = self._matrices[name]
            if step % _STEPS_A_SAMPLE == 1:
                matrix.sample(gradient)
            if step in _EARLY_ROTATIONS or step % _STEPS_A_ROTATION == 1:
                matrix.rotate()
            matrix.move(gradient, rate * unbias, 1 - rate * self._decay)


class _RotatedMatrix:
    """A matrix of weights, whose moments are kept in another basis."""

    def __init__(self, weights: Floats) -> None:
        self._weights = weights
        self._means, self._squares = np.zeros((2, *weights.shape), np.float32)
        self._basis = np.eye(len(weights), dtype=np.float32)
        self._covariance = np.zeros_like(self._basis)
        self.arrays = weights, self._means, self._squares, self._basis, self._covariance

    def sample(self, gradient: Floats) -> None:
        self._covariance *= _COVARIANCE_KEPT
        _native.multiply(gradient, gradient.T, self._covariance, self._covariance)

    def rotate(self) -> None:
        """Takes the covariance's eigenvectors. They keep their order, so the squares still fit."""
        basis = np.ascontiguousarray(np.linalg.eigh(self._covariance)[1])
        self._means[:] = basis.T @ (self._basis @ self._means)
        self._basis[:] = basis

    def move(self, gradient: Floats, rate: float, kept: float) -> None:
        rotated, change = np.zeros((2, *gradient.shape), np.float32)
        _native.multiply(self._basis.T, gradient, rotated, rotated)
        slopes, moves, means, squares = map(np.ravel, (rotated, change, self._means, self._squares))
        _native.adam_step(slopes, moves, means, squares, rate, _MEAN_RATE, _SQUARE_RATE, _EPSILON)
        self._weights *= kept
        _native.multiply(self._basis, change, self._weights, self._weights)


class SparseAdam:
    """Adam for an embedding table, with no momentum and one scale a row. Only used rows change."""

    def __init__(self, table: Floats, steps: int, rate: float, decay: float) -> None:
        self._table = table
        self._squares = np.zeros(len(table), np.float32)
        self._steps, self._rate, self._decay = steps, rate, decay
        self.arrays = [table, self._squares]

    def update(self, step: int, rows: NDArray[np.intp], gradients: Floats) -> None:
        """`gradients[i]` applies to each table row in `rows[:, i]`. Rows may repeat."""
        rate = self._rate * _pace(step, self._steps)
        unbias, kept = (1 - (1 - _SQUARE_RATE) ** step) ** 0.5, 1 - rate * self._decay
        _native.sparse_adam_step(
            self._table, self._squares, rows, gradients, rate * unbias, kept, _SQUARE_RATE, _EPSILON
        )
