"""The joint model's network and its gradients. In the search, `native/neural/` runs it.

Two LSTMs read the source into a memory. A third reads each target word with the memory of its
anchor, the first source word that it is linked to. Its state says whether the next word has a link,
points at the next anchor, and with that anchor's memory gives the vector that predicts the word. A
word without a link takes the mean memory under the pointer instead.

Arrays are (S source places or T target steps, B sentences, width). Place 0 is before the source,
and stands for no link; the last place is after it, and is pointed at to end the sentence.
"""

from __future__ import annotations  # Otherwise the annotations would import np.random.

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hiero import _native
from hiero.scorers.joint.layers import Floats, Lstm, outer, sigmoid, softmax, times

Weights = dict[str, Floats]

FARTHEST = _native.JOINT_FARTHEST
"""The pointer gives all jumps beyond this many places the same bias."""
JUMPS = 2 * FARTHEST + 1
EXTRAS = 32
"""The columns of `from_state` beyond its part of the hidden layer.

They hold a bias for each jump, a bias for each of the eight ways in which a place and its two
neighbours can have been anchors, and last the odds that the next word has no link.
"""
LINKED, UNLINKED, NO_CONTEXT = range(3)
"""The rows of `hidden_bias`."""


def initial_weights(width: int, rng: np.random.Generator) -> Weights:
    def normal(scale: float, *shape: int) -> Floats:
        return rng.normal(0, scale / shape[0] ** 0.5, shape).astype(np.float32)

    def lstm(state: int) -> Floats:
        weights = normal(0.8, width + state + 1, 4 * state)
        weights[-1] = np.repeat([0, 0.5, 0, 0], state)  # The forget gate starts mostly open.
        return weights

    return {
        "forward": lstm(width // 2),
        "backward": lstm(width // 2),
        "decoder": lstm(width),
        # Each place gets a key for the pointer, a part of the hidden layer, a part of the odds that
        # an unlinked target word precedes its translation, and the odds that it has no link.
        "from_memory": normal(0.6, width, 2 * width + 2),
        "from_state": normal(0.6, width, width + EXTRAS),
        "hidden_bias": np.zeros((3, width), np.float32),
    }


@dataclass(frozen=True)
class Links:
    """A batch's word alignments, as the network is trained to predict them."""

    anchors: NDArray[np.intp]
    """The source place that each step's word is linked to. The shape is (T, B)."""
    is_step: NDArray[np.bool_]
    """False where a short target is padded. The shape is (T, B)."""
    is_dropped: NDArray[np.bool_]
    """Whether each source word has no link. The shape is (S - 2, B)."""


class Encoding:
    """The encoder's run over a batch of sources. `kept` is its dropout mask."""

    def __init__(self, weights: Weights, source: Floats, kept: Floats) -> None:
        self._weights, self._kept = weights, kept
        self._forward = Lstm(weights["forward"], source)
        self._backward = Lstm(weights["backward"], source[::-1].copy())
        states = np.concatenate([self._forward.states, self._backward.states[::-1]], -1)
        self.memory = source + states * kept
        self.projected = times(self.memory, weights["from_memory"])

    def gradients(self, d_memory: Floats, d_projected: Floats) -> tuple[Weights, Floats]:
        """The gradients of the weights and of the source embeddings."""
        found = {"from_memory": outer(self.memory, d_projected)}
        d_memory = d_memory + times(d_projected, self._weights["from_memory"].T)
        d_forward, d_backward = np.split(d_memory * self._kept, 2, -1)
        found["forward"], d_source = self._forward.gradients(d_forward)
        found["backward"], d_reversed = self._backward.gradients(d_backward[::-1])
        return found, d_memory + d_source + d_reversed[::-1]


class Pointer:
    """Attention that predicts each step's next anchor. Its arrays have the shape (B, T, S)."""

    def __init__(self, states: Floats, keys: Floats, biases: Floats, links: Links) -> None:
        self._states, self._keys = states.swapaxes(0, 1), keys.swapaxes(0, 1)
        anchors, places = links.anchors.T, np.arange(len(keys))
        batch, steps = anchors.shape
        self.is_anchor = anchors[..., None] == places
        was_anchor = np.zeros((batch, steps, len(places) + 2), np.uint8)
        np.logical_or.accumulate(self.is_anchor[:, :-1, 1:], 1, out=was_anchor[:, 1:, 2:-1])
        ways = was_anchor[..., :-2] + 2 * was_anchor[..., 1:-1] + 4 * was_anchor[..., 2:]
        # For each step, find the last anchor before it, and the first anchor at or after it.
        numbers, sentences = np.arange(steps), np.arange(batch)[:, None]
        latest = np.maximum.accumulate(np.where(anchors > 0, numbers, 0), 1)
        last = np.zeros_like(anchors)
        last[:, 1:] = anchors[sentences, latest[:, :-1]]
        soonest = np.minimum.accumulate(np.where(anchors > 0, numbers, steps - 1)[:, ::-1], 1)
        self._is_right = anchors[sentences, soonest[:, ::-1]][..., None] == places
        self._is_step = links.is_step.T[..., None]

        starts = ((numbers * batch + sentences) * EXTRAS)[..., None]
        jumps = (places - last[..., None]).clip(-FARTHEST, FARTHEST)
        self._biases = starts + FARTHEST + jumps, starts + JUMPS + ways
        self.shares = self._states @ self._keys.mT
        for where in self._biases:
            self.shares += biases.take(where)
        self.shares[..., 0] = -np.inf
        softmax(self.shares)

    def gradients(self, d_shares: Floats) -> tuple[Floats, Floats, Floats]:
        """The gradients of the states, keys and biases, including the loss of the right anchors."""
        d_shares -= (d_shares * self.shares).sum(-1, keepdims=True) - 1
        d_scores = (self.shares * d_shares - self._is_right) * self._is_step
        batch, steps, _ = d_scores.shape
        d_biases = np.zeros(steps * batch * EXTRAS, np.float32)
        for where in self._biases:
            d_biases += np.bincount(where.ravel(), d_scores.ravel(), d_biases.size)
        return (
            (d_scores @ self._keys).swapaxes(0, 1),
            (d_scores.mT @ self._states).swapaxes(0, 1),
            d_biases.reshape(steps, batch, EXTRAS),
        )


@dataclass(frozen=True)
class Masks:
    """The decoder's dropout masks."""

    inputs: Floats
    has_context: NDArray[np.bool_]
    """False for a word that is predicted from its anchor alone, as the search does to estimate
    future costs. The shape is (T, B)."""


class Decoding:
    """The decoder's run over a batch of targets."""

    def __init__(
        self, weights: Weights, encoding: Encoding, target: Floats, links: Links, masks: Masks
    ) -> None:
        """`target` has, for each step, the embedding of the word before it."""
        self._weights, self._links, self._masks = weights, links, masks
        memory, projected = encoding.memory, encoding.projected
        self._width = width = memory.shape[-1]
        self._before = np.concatenate([np.zeros_like(links.anchors[:1]), links.anchors[:-1]])
        inputs = target + memory[self._before, np.arange(memory.shape[1])]
        self._lstm = Lstm(weights["decoder"], inputs * masks.inputs)
        heads = times(self._lstm.states, weights["from_state"])
        self.pointer = Pointer(
            self._lstm.states, projected[..., :width], heads[..., width:].copy(), links
        )
        shares = self.pointer.shares

        self._is_unlinked = links.anchors == 0
        self._place_odds = projected[..., -2].T[:, None]
        self.unlinked = sigmoid(heads[..., -1] + (shares * self._place_odds).sum(-1).T)
        self.dropped = sigmoid(projected[1:-1, :, -1])

        self._mixture = np.where(self._is_unlinked.T[..., None], shares, self.pointer.is_anchor)
        self._values = np.concatenate([memory, projected[..., width:-2]], -1).swapaxes(0, 1)
        mixed = (self._mixture @ self._values).swapaxes(0, 1)
        self._kinds = np.where(masks.has_context, LINKED, NO_CONTEXT)
        self._kinds[self._is_unlinked] = UNLINKED
        self._hidden = heads[..., :width] * (self._kinds != NO_CONTEXT)[..., None]
        self._hidden += mixed[..., width:]
        self._hidden += weights["hidden_bias"][self._kinds]
        np.tanh(self._hidden, out=self._hidden)
        self.output = self._hidden + mixed[..., :width]

    def gradients(self, d_output: Floats) -> tuple[Weights, Floats, Floats, Floats]:
        """The gradients of the weights, the memory, its projection and the target embeddings.

        They include the log losses of `pointer`, `unlinked` and `dropped`.
        """
        width, links, shares = self._width, self._links, self.pointer.shares
        d_hidden = d_output * (1 - self._hidden * self._hidden)
        kinds = (self._kinds[..., None] == np.arange(3)).astype(np.float32)
        found = {"hidden_bias": outer(kinds, d_hidden)}
        d_mixed = np.concatenate([d_output, d_hidden], -1).swapaxes(0, 1)
        d_values = (self._mixture.mT @ d_mixed).swapaxes(0, 1)
        d_unlinked = (self.unlinked - self._is_unlinked) * links.is_step
        d_shares = (d_mixed @ self._values.mT) * self._is_unlinked.T[..., None]
        d_shares += d_unlinked.T[..., None] * self._place_odds
        d_states, d_keys, d_extras = self.pointer.gradients(d_shares)
        d_extras[..., -1] = d_unlinked
        d_odds = np.zeros((*d_keys.shape[:2], 2), np.float32)
        d_odds[..., 0] = (shares * d_unlinked.T[..., None]).sum(1).T
        d_odds[1:-1, :, 1] = self.dropped - links.is_dropped

        d_hidden *= (self._kinds != NO_CONTEXT)[..., None]
        d_heads = np.concatenate([d_hidden, d_extras], -1)
        found["from_state"] = outer(self._lstm.states, d_heads)
        d_states = d_states + times(d_heads, self._weights["from_state"].T)
        found["decoder"], d_inputs = self._lstm.gradients(d_states)
        d_inputs *= self._masks.inputs
        d_memory = d_values[..., :width].copy()
        batch = d_memory.shape[1]
        places = (self._before * batch + np.arange(batch)).ravel()
        _native.add_rows(d_memory.reshape(-1, width), places, d_inputs.reshape(-1, width))
        d_projected = np.concatenate([d_keys, d_values[..., width:], d_odds], -1)
        return found, d_memory, d_projected, d_inputs
