"""LSTMs that run side by side.

Arrays are (T steps, K networks, B sequences, width). Weights are (4, K, width in, H): the input,
forget and output gates, then the candidate.
"""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Weights = dict[str, Floats]


def run_lstm(inputs: Floats, input_weights: Floats, state_weights: Floats, bias: Floats) -> Floats:
    """The state after each step."""
    steps, networks, batch, _ = inputs.shape
    width = state_weights.shape[-1]
    from_inputs = inputs.swapaxes(0, 1).reshape(networks, steps * batch, -1) @ input_weights
    from_inputs += bias
    from_inputs = from_inputs.reshape(4, networks, steps, batch, width)
    states = np.zeros((steps + 1, networks, batch, width), inputs.dtype)
    cell = np.zeros_like(states[0])
    half = inputs.dtype.type(0.5)
    for step in range(steps):
        gates = states[step] @ state_weights
        gates += from_inputs[:, :, step]
        np.tanh(gates, out=gates)
        # A sigmoid is a shifted tanh, so one call serves all four.
        sigmoids = gates[:3]
        sigmoids *= half
        sigmoids += half
        cell *= gates[1]
        cell += gates[0] * gates[3]
        np.multiply(gates[2], np.tanh(cell), out=states[step + 1])
    return states[1:]


def read_both_ways(words: Floats, *weights: Floats) -> Floats:
    """Runs two LSTMs over `words` (T, B, width), one from each end, and gives (T, B, 2 H)."""
    states = run_lstm(np.stack([words, words[::-1]], 1), *weights)
    return np.concatenate([states[:, 0], states[::-1, 1]], -1)
