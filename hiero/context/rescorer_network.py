"""The network behind the rescorer: a small encoder and decoder with attention.

Two LSTMs read the source into a memory. Each target word attends to the memory, to find what it
translated, and a third LSTM reads both. Its state attends again, to find what comes next, and a
hidden layer gives the vector that predicts the next word. Attention is outside the recurrence, so
it is computed for a whole sentence at once.

Arrays are (B sentences, words, WIDTH).
"""

from __future__ import annotations  # Or naming np.random would import it at start-up.

from dataclasses import dataclass

import numpy as np

from hiero.context.lstm import (
    Floats,
    LstmRun,
    both_ways_gradients,
    lstm_gradients,
    read_both_ways,
    run_lstm,
)

Weights = dict[str, Floats]

WIDTH = 128
_ENCODER = ("encoder_input", "encoder_state", "encoder_bias")
_DECODER = ("decoder_input", "decoder_state", "decoder_bias")


def initial_weights(rng: np.random.Generator) -> Weights:
    def normal(scale: float, *shape: int) -> Floats:
        return rng.normal(0, scale, shape).astype(np.float32)

    weights = {
        "last_query": normal(0.03, WIDTH, WIDTH),
        "next_query": normal(0.03, WIDTH, WIDTH),
        "hidden": normal(0.07, 2 * WIDTH, WIDTH),
        "hidden_bias": np.zeros(WIDTH, np.float32),
    }
    for (inputs, state, bias), networks in ((_ENCODER, 2), (_DECODER, 1)):
        width = WIDTH // networks
        weights[inputs] = normal(0.05, 4, networks, WIDTH, width)
        weights[state] = normal(0.05, 4, networks, width, width)
        weights[bias] = np.zeros((4, networks, 1, width), np.float32)
        weights[bias][1] = 0.5  # Start by remembering.
    return weights


def softmax(scores: Floats) -> Floats:
    """Over the last axis, in place."""
    scores -= scores.max(-1, keepdims=True)
    np.exp(scores, out=scores)
    scores /= scores.sum(-1, keepdims=True)
    return scores


class Encoding:
    def __init__(self, weights: Weights, source: Floats) -> None:
        self._weights = [weights[name] for name in _ENCODER]
        self._run, states = read_both_ways(source.swapaxes(0, 1), *self._weights)
        self.memory = source + states.swapaxes(0, 1)

    def gradients(self, d_memory: Floats) -> tuple[Weights, Floats]:
        """For the weights and for the source."""
        d_source, *found = both_ways_gradients(
            self._run, d_memory.swapaxes(0, 1), *self._weights[:2]
        )
        return dict(zip(_ENCODER, found, strict=True)), d_memory + d_source.swapaxes(0, 1)


class _Attention:
    def __init__(self, asking: Floats, query_weights: Floats, memory: Floats) -> None:
        self._asking, self._query_weights, self._memory = asking, query_weights, memory
        self._queries = _times(asking, query_weights)
        self.shares = softmax(self._queries @ memory.mT)
        self.found = self.shares @ memory

    def gradients(self, d_found: Floats, guide: Floats) -> tuple[Floats, Floats, Floats]:
        """For the three arguments, with -sum(guide * ln(shares)) added to the loss."""
        d_shares = d_found @ self._memory.mT
        d_shares += (guide - d_shares * self.shares).sum(-1, keepdims=True)
        d_scores = self.shares * d_shares - guide
        d_queries = d_scores @ self._memory
        return (
            _times(d_queries, self._query_weights.T),
            _outer(self._asking, d_queries),
            self.shares.mT @ d_found + d_scores.mT @ self._queries,
        )


@dataclass(frozen=True)
class Decoding:
    last: _Attention
    run: LstmRun
    next: _Attention
    kept: Floats | float
    joined: Floats
    hidden: Floats
    output: Floats


def decode(weights: Weights, memory: Floats, target: Floats, kept: Floats | float = 1) -> Decoding:
    """`memory` may be of one sentence for all. `kept` is a dropout mask, twice WIDTH wide."""
    last = _Attention(target, weights["last_query"], memory)
    inputs = (target + last.found).swapaxes(0, 1)[:, None]
    run = run_lstm(inputs, *(weights[name] for name in _DECODER))
    states = np.ascontiguousarray(run.states[1:, 0].swapaxes(0, 1))
    following = _Attention(states, weights["next_query"], memory)
    joined = np.concatenate([states, following.found], -1) * kept
    hidden = np.tanh(_times(joined, weights["hidden"]) + weights["hidden_bias"])
    return Decoding(last, run, following, kept, joined, hidden, hidden + joined[..., WIDTH:])


def decoding_gradients(
    weights: Weights, decoding: Decoding, d_output: Floats, guide: Floats
) -> tuple[Weights, Floats, Floats]:
    """For the weights, the memory and the target.

    `guide` (B, target words + 1, source words) draws each word's attention to its links, both when
    it is predicted and when it is read.
    """
    d_hidden = d_output * (1 - decoding.hidden * decoding.hidden)
    found = {"hidden": _outer(decoding.joined, d_hidden), "hidden_bias": d_hidden.sum(0).sum(0)}
    d_joined = _times(d_hidden, weights["hidden"].T)
    d_joined[..., WIDTH:] += d_output
    d_joined *= decoding.kept
    d_states, found["next_query"], d_memory = decoding.next.gradients(
        d_joined[..., WIDTH:], guide[:, 1:]
    )
    d_states += d_joined[..., :WIDTH]
    d_inputs, *d_decoder = lstm_gradients(
        decoding.run, d_states.swapaxes(0, 1)[:, None], *(weights[name] for name in _DECODER[:2])
    )
    found.update(zip(_DECODER, d_decoder, strict=True))
    d_inputs = np.ascontiguousarray(d_inputs[:, 0].swapaxes(0, 1))
    d_target, found["last_query"], d_more = decoding.last.gradients(d_inputs, guide[:, :-1])
    return found, d_memory + d_more, d_target + d_inputs


def _times(rows: Floats, matrix: Floats) -> Floats:
    """As `rows @ matrix`, but in one call of BLAS."""
    return (rows.reshape(-1, len(matrix)) @ matrix).reshape(*rows.shape[:-1], -1)


def _outer(left: Floats, right: Floats) -> Floats:
    return left.reshape(-1, left.shape[-1]).T @ right.reshape(-1, right.shape[-1])
