"""Products, softmax and LSTMs, with native inner loops. Sequences are (steps, batch, width)."""

import math

import numpy as np
from numpy.typing import NDArray

from hiero import _native

Floats = NDArray[np.float32]


def times(rows: Floats, matrix: Floats, bias: Floats | None = None) -> Floats:
    """`rows @ matrix + bias`. Each factor is rounded to 13 bits."""
    product = np.empty((*rows.shape[:-1], matrix.shape[1]), np.float32)
    start = np.zeros(matrix.shape[1], np.float32) if bias is None else bias
    _native.multiply(_flat(rows), matrix, start[None], _flat(product))
    return product


def outer(left: Floats, right: Floats) -> Floats:
    """The sum of the outer products of each row of `left` with the same row of `right`."""
    return times(_flat(left).T, _flat(right))


def softmax(scores: Floats) -> Floats:
    """Normalises the last axis in place, and returns the log of each normaliser."""
    normalisers = np.empty(scores.shape[:-1], np.float32)
    _native.softmax_rows(_flat(scores), normalisers.reshape(-1))
    return normalisers


def sigmoid(values: Floats) -> Floats:
    return np.asarray((np.tanh(values / 2) + 1) / 2, np.float32)


class Lstm:
    """One run of an LSTM over a batch.

    The rows of `weights` are for the input, the state and last the bias. Its columns are for the
    input, forget and output gates, and then the candidate.
    """

    def __init__(self, weights: Floats, inputs: Floats) -> None:
        steps, batch, width = inputs.shape
        self._inputs = inputs
        self._from_input, self._from_state = weights[:width], weights[width:-1]
        self._gates = times(inputs, self._from_input, weights[-1])
        self._cells, self._states = np.zeros(
            (2, steps + 1, batch, len(self._from_state)), np.float32
        )
        _native.run_lstm(self._from_state, self._gates, self._cells, self._states)
        self.states = self._states[1:]

    def gradients(self, d_states: Floats) -> tuple[Floats, Floats]:
        """The gradients of the weights and of the inputs."""
        d_gates = np.empty_like(self._gates)
        _native.run_lstm_back(self._from_state, self._gates, self._cells, d_states.copy(), d_gates)
        ones = np.ones((*self._inputs.shape[:-1], 1), np.float32)
        read = np.concatenate([self._inputs, self._states[:-1], ones], -1)
        return outer(read, d_gates), times(d_gates, self._from_input.T)


def _flat(rows: Floats) -> Floats:
    return rows.reshape(math.prod(rows.shape[:-1]), rows.shape[-1])
