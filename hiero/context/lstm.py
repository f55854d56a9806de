"""LSTMs that run side by side, and their gradients.

Arrays are (T steps, K networks, B sequences, width). Weights are (4, K, width in, H): the input,
forget and output gates, then the candidate.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]


@dataclass(frozen=True)
class LstmRun:
    inputs: Floats
    """(K, T * B, width in)"""
    gates: Floats
    """(T, 4, K, B, H), after their non-linearities."""
    cells: Floats
    states: Floats
    """Both (T + 1, K, B, H), starting from zeros."""


def run_lstm(inputs: Floats, input_weights: Floats, state_weights: Floats, bias: Floats) -> LstmRun:
    steps, networks, batch, _ = inputs.shape
    width = state_weights.shape[-1]
    inputs = inputs.swapaxes(0, 1).reshape(networks, steps * batch, -1)
    from_inputs = inputs @ input_weights
    from_inputs += bias
    from_inputs = from_inputs.reshape(4, networks, steps, batch, width)
    gates = np.empty((steps, 4, networks, batch, width), inputs.dtype)
    cells = np.zeros((steps + 1, networks, batch, width), inputs.dtype)
    states = np.zeros_like(cells)
    half = inputs.dtype.type(0.5)
    for step, now in enumerate(gates):
        np.matmul(states[step], state_weights, out=now)
        now += from_inputs[:, :, step]
        np.tanh(now, out=now)
        # A sigmoid is a shifted tanh, so one call serves all four.
        sigmoids = now[:3]
        sigmoids *= half
        sigmoids += half
        cell = np.multiply(now[1], cells[step], out=cells[step + 1])
        cell += now[0] * now[3]
        np.multiply(now[2], np.tanh(cell), out=states[step + 1])
    return LstmRun(inputs, gates, cells, states)


def lstm_gradients(
    run: LstmRun, output_gradient: Floats, input_weights: Floats, state_weights: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """From the gradient of `run.states[1:]`, those of the four arguments of `run_lstm`."""
    steps, _, networks, batch, width = run.gates.shape
    # Laid out so that sums over steps and sequences are single matrix products.
    gradient = np.empty((4, networks, steps, batch, width), run.gates.dtype)
    back = np.ascontiguousarray(state_weights.mT)
    d_state = np.zeros_like(run.states[0])
    d_cell = np.zeros_like(d_state)
    for step in reversed(range(steps)):
        enter, forget, emit, candidate = gates = run.gates[step]
        squashed = np.tanh(run.cells[step + 1])
        d_state += output_gradient[step]
        d_cell += d_state * emit * (1 - squashed * squashed)
        now = gradient[:, :, step]
        np.multiply(d_cell, candidate, out=now[0])
        np.multiply(d_cell, run.cells[step], out=now[1])
        np.multiply(d_state, squashed, out=now[2])
        now[:3] *= 2 * gates[:3] * (1 - gates[:3])
        np.multiply(d_cell * enter, 1 - candidate * candidate, out=now[3])
        d_cell *= forget
        d_state = (now @ back).sum(0)

    flat = gradient.reshape(4, networks, steps * batch, width)
    states = run.states[:-1].swapaxes(0, 1).reshape(networks, steps * batch, width)
    d_inputs = (flat @ input_weights.mT).sum(0).reshape(networks, steps, batch, -1)
    d_bias = np.ones((1, steps * batch), flat.dtype) @ flat
    return d_inputs.swapaxes(0, 1), run.inputs.mT @ flat, states.mT @ flat, d_bias


def read_both_ways(words: Floats, *weights: Floats) -> tuple[LstmRun, Floats]:
    """Runs two LSTMs over `words` (T, B, width), one from each end. Also gives (T, B, 2 H)."""
    run = run_lstm(np.stack([words, words[::-1]], 1), *weights)
    return run, np.concatenate([run.states[1:, 0], run.states[:0:-1, 1]], -1)


def both_ways_gradients(
    run: LstmRun, output_gradient: Floats, *weights: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """As `lstm_gradients`, for `read_both_ways`."""
    forward, backward = np.split(output_gradient, 2, -1)
    d_inputs, *others = lstm_gradients(run, np.stack([forward, backward[::-1]], 1), *weights)
    return d_inputs[:, 0] + d_inputs[::-1, 1], others[0], others[1], others[2]
