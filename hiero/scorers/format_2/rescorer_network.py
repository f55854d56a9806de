"""The network behind the rescorer: a small encoder and decoder with attention.

Two LSTMs read the source into a memory. Each target word attends to the memory, to find what it
translated, and a third LSTM reads both. Its state attends again, to find what comes next, and a
hidden layer gives the vector that predicts the next word.

Arrays are (B sentences, words, width).
"""

import numpy as np

from hiero.scorers.format_2.lstm import Floats, Weights, read_both_ways, run_lstm

_ENCODER = ("encoder_input", "encoder_state", "encoder_bias")
_DECODER = ("decoder_input", "decoder_state", "decoder_bias")


def encode(weights: Weights, source: Floats) -> Floats:
    states = read_both_ways(source.swapaxes(0, 1), *(weights[name] for name in _ENCODER))
    return source + states.swapaxes(0, 1)


def decode(weights: Weights, memory: Floats, target: Floats) -> Floats:
    """The output vectors for a batch of targets, which all share one source's `memory`."""
    last = _attend(target, weights["last_query"], memory)
    inputs = (target + last).swapaxes(0, 1)[:, None]
    run = run_lstm(inputs, *(weights[name] for name in _DECODER))
    states = np.ascontiguousarray(run[:, 0].swapaxes(0, 1))
    following = _attend(states, weights["next_query"], memory)
    joined = np.concatenate([states, following], -1)
    output: Floats = np.tanh(_times(joined, weights["hidden"]) + weights["hidden_bias"]) + following
    return output


def _attend(asking: Floats, query_weights: Floats, memory: Floats) -> Floats:
    shares = _times(asking, query_weights) @ memory.mT
    shares -= shares.max(-1, keepdims=True)
    np.exp(shares, out=shares)
    shares /= shares.sum(-1, keepdims=True)
    return shares @ memory


def _times(rows: Floats, matrix: Floats) -> Floats:
    """The product `rows @ matrix`, in one call of BLAS."""
    return (rows.reshape(-1, len(matrix)) @ matrix).reshape(*rows.shape[:-1], -1)
