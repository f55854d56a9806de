"""The network behind the order model.

A word is the sum of the embeddings of its spelling and its ending. Two LSTMs read the sentence,
one from each end. For two positions, one hidden layer over both their states and their distance,
plus a bilinear term, gives the log odds that the first is translated before the second.

Arrays are (T words, B sentences of that length, width).
"""

from __future__ import annotations  # Or naming np.random would import it at start-up.

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hiero.context.lstm import Floats, LstmRun, both_ways_gradients, read_both_ways

Weights = dict[str, Floats]
Positions = slice | NDArray[np.intp]

WINDOW = 20
"""The greatest distance at which two words are compared."""

EMBEDDING_WIDTH = 48
_STATE_WIDTH = 64
_HIDDEN_WIDTH = 64
_BILINEAR_WIDTH = 32


def initial_weights(rng: np.random.Generator) -> Weights:
    def normal(scale: float, *shape: int) -> Floats:
        return rng.normal(0, scale, shape).astype(np.float32)

    gate_bias = np.zeros((4, 2, 1, _STATE_WIDTH), np.float32)
    gate_bias[1] = 0.5  # Start by remembering.
    return {
        "input": normal(0.07, 4, 2, EMBEDDING_WIDTH, _STATE_WIDTH),
        "state": normal(0.06, 4, 2, _STATE_WIDTH, _STATE_WIDTH),
        "gate_bias": gate_bias,
        "hidden": normal(0.09, 2, 2 * _STATE_WIDTH, _HIDDEN_WIDTH),
        "bilinear": normal(0.045, 2, 2 * _STATE_WIDTH, _BILINEAR_WIDTH),
        "distance": normal(0.1, WINDOW, 1, _HIDDEN_WIDTH),
        "output": normal(0.1, _HIDDEN_WIDTH),
    }


@dataclass(frozen=True)
class Encoding:
    run: LstmRun
    states: Floats
    """(T * B, both directions)"""
    hidden: Floats
    bilinear: Floats
    """Both (2, T, B, width): what a word brings to a pair as its first, and as its second."""


def encode(weights: Weights, embedded: Floats) -> Encoding:
    length, batch, _ = embedded.shape
    run, states = read_both_ways(embedded, weights["input"], weights["state"], weights["gate_bias"])
    states = states.reshape(length * batch, -1)
    hidden = (states @ weights["hidden"]).reshape(2, length, batch, -1)
    bilinear = (states @ weights["bilinear"]).reshape(2, length, batch, -1)
    return Encoding(run, states, hidden, bilinear)


def score_pairs(
    weights: Weights,
    encoding: Encoding,
    first: Positions,
    second: Positions,
    distance: int | NDArray[np.intp],
) -> tuple[Floats, Floats]:
    """The log odds (pairs, B), and the hidden layer that gave them."""
    hidden = encoding.hidden[0, first] + encoding.hidden[1, second]
    hidden += weights["distance"][distance - 1]
    np.maximum(hidden, 0, out=hidden)
    odds = np.einsum("pbk,pbk->pb", encoding.bilinear[0, first], encoding.bilinear[1, second])
    odds += (hidden.reshape(odds.size, -1) @ weights["output"]).reshape(odds.shape)
    return odds, hidden


def gradients(weights: Weights, embedded: Floats, places: Floats) -> tuple[Weights, Floats]:
    """The gradients of the summed log loss, for `weights` and for `embedded`.

    `places` (2, T, B) holds two opinions on where each word goes in the translation.
    """
    length, batch, _ = embedded.shape
    encoding = encode(weights, embedded)
    found = {name: np.zeros_like(weights[name]) for name in ("distance", "output")}
    d_hidden, d_bilinear = np.zeros_like(encoding.hidden), np.zeros_like(encoding.bilinear)
    for distance in range(1, min(length, WINDOW + 1)):
        first, second = slice(-distance), slice(distance, None)
        odds, hidden = score_pairs(weights, encoding, first, second, distance)
        in_order = (places[:, first] <= places[:, second]).mean(0, dtype=odds.dtype)
        d_odds = ((np.tanh(odds / 2) + 1) / 2 - in_order)[..., None]
        found["output"] += d_odds.ravel() @ hidden.reshape(odds.size, -1)
        d_active = (hidden > 0) * d_odds  # The output weights are multiplied in once, below.
        found["distance"][distance - 1] = d_active.sum(0).sum(0)
        d_hidden[0, first] += d_active
        d_hidden[1, second] += d_active
        d_bilinear[0, first] += d_odds * encoding.bilinear[1, second]
        d_bilinear[1, second] += d_odds * encoding.bilinear[0, first]
    found["distance"] *= weights["output"]
    d_hidden *= weights["output"]

    d_states = np.zeros_like(encoding.states)
    for name, gradient in (("hidden", d_hidden), ("bilinear", d_bilinear)):
        flat = gradient.reshape(2, length * batch, -1)
        found[name] = encoding.states.T @ flat
        d_states += (flat @ weights[name].mT).sum(0)
    d_embedded, found["input"], found["state"], found["gate_bias"] = both_ways_gradients(
        encoding.run, d_states.reshape(length, batch, -1), weights["input"], weights["state"]
    )
    return found, d_embedded
