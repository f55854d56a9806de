"""One step of learning the joint model: look up, predict, and move every weight."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from hiero.arrays import unpack_words
from hiero.scorers.joint import network
from hiero.scorers.joint.examples import Batch, Examples
from hiero.scorers.joint.layers import Floats, outer, softmax, times
from hiero.scorers.joint.words import END_ROW, UNKNOWN_ROW, beginning
from hiero.scorers.optimizer import Soap, SparseAdam

_RATE, _SOURCE_RATE, _TARGET_RATE, _DECAY = 0.006, 0.014, 0.007, 0.05
_WORD_DROPOUT = 0.75
"""The rate at which source words are read as unknown, as a share of the dropout rate."""
_CONTEXT_DROPOUT = 0.08
_SAMPLED_RIVALS = 200
"""About how many wrong words the sampled softmax draws for each batch."""
_SELF_NORMALISATION = 0.1
"""The weight of the squared log normaliser in the loss (Devlin et al., 2014).

It keeps the log normaliser so near zero that the search need not sum over the vocabulary.
"""
_MASK_POOL = 1 << 20
_STEM_LETTERS = 5


class Learner:
    def __init__(
        self, examples: Examples, width: int, dropout: float, steps: int, rng: np.random.Generator
    ) -> None:
        self._rng = rng
        self._width, self._word_dropout = width, _WORD_DROPOUT * dropout
        self._masks = (rng.random(_MASK_POOL) >= dropout).astype(np.float32) / (1 - dropout)
        counts = examples.target_counts
        self._frequencies = counts / max(counts.sum(), 1)
        roots = np.sqrt(counts)
        self._sampling_rates = np.minimum(_SAMPLED_RIVALS * roots / max(roots.sum(), 1), 1)
        # An ending's own row stands for the unknown words with that ending.
        words = examples.target_rows
        self._endings = np.zeros(words.size, np.intp)
        spellings = unpack_words(words.packed[0])
        known = list(map(words.rows, spellings))
        self._endings[[row for row, _ in known]] = [ending for _, ending in known]
        # The forms of a stem share a row too, which is needed only while learning.
        stems: dict[str, int] = {}
        self._stems = np.zeros(words.size, np.intp)
        for word, (row, _) in zip(spellings, known, strict=True):
            self._stems[row] = stems.setdefault(beginning(word, _STEM_LETTERS), len(stems) + 1)

        self.weights = network.initial_weights(width, rng)
        self.source = self._table(examples.source_rows.size, 0.07)
        self._target = self._table(words.size, 0.05)
        self._shared = self._table(words.size, 0.03)
        self._of_stems = self._table(len(stems) + 1, 0.03)
        self.bias = np.log(np.maximum(self._frequencies, 1e-8), dtype=np.float32)
        self._soap = Soap(self.weights, steps, _RATE, _DECAY)
        self._source_adam = SparseAdam(self.source, steps, _SOURCE_RATE, _DECAY)
        self._target_adam = SparseAdam(self._target, steps, _TARGET_RATE, _DECAY)
        self._shared_adam = SparseAdam(self._shared, steps, _TARGET_RATE, _DECAY)
        self._stem_adam = SparseAdam(self._of_stems, steps, _TARGET_RATE, _DECAY)
        self._bias_adam = SparseAdam(self.bias[:, None], steps, _TARGET_RATE, 0)

    @property
    def arrays(self) -> list[Floats]:
        """Every array that learning changes, all of them in place."""
        tables = self._source_adam, self._target_adam, self._shared_adam, self._stem_adam
        return [array for one in (self._soap, self._bias_adam, *tables) for array in one.arrays]

    def target(self, rows: NDArray[np.intp]) -> Floats:
        """The embeddings of target words, which serve both to read and to predict them."""
        return (
            self._target[rows]
            + self._shared[self._endings[rows]]
            + self._of_stems[self._stems[rows]]
        )

    def learn(self, step: int, batch: Batch) -> None:
        rng, width = self._rng, self._width
        rows, links = batch.source, batch.links
        rows[0, 1:-1][rng.random(links.is_dropped.shape) < self._word_dropout] = UNKNOWN_ROW
        source_kept = self._mask(*rows.shape[1:])
        source = self.source[rows].sum(0) * source_kept
        encoding = network.Encoding(self.weights, source, self._mask(*rows.shape[1:]))
        shape = links.anchors.shape
        masks = network.Masks(self._mask(*shape), rng.random(shape) >= _CONTEXT_DROPOUT)
        read, expected = batch.target[:-1], batch.target[1:]
        decoding = network.Decoding(self.weights, encoding, self.target(read), links, masks)

        is_word = expected != END_ROW
        kept = self._mask(int(is_word.sum()))
        d_output = np.zeros_like(decoding.output)
        rivals, d_rivals, d_words = self._predict(
            step, decoding.output[is_word] * kept, expected[is_word]
        )
        d_output[is_word] = d_words * kept
        found, d_memory, d_projected, d_read = decoding.gradients(d_output)
        found_too, d_source = encoding.gradients(d_memory, d_projected)

        self._soap.update(step, found | found_too)
        d_source = (d_source * source_kept).reshape(-1, width)
        self._source_adam.update(step, rows.reshape(len(rows), -1), d_source)
        used = np.concatenate([rivals, read[links.is_step]])
        d_used = np.concatenate([d_rivals, d_read[links.is_step]])
        self._target_adam.update(step, used[None], d_used)
        self._shared_adam.update(step, self._endings[used][None], d_used)
        self._stem_adam.update(step, self._stems[used][None], d_used)

    def _predict(
        self, step: int, output: Floats, expected: NDArray[np.intp]
    ) -> tuple[NDArray[np.intp], Floats, Floats]:
        """Sampled softmax: the rows that competed, their gradients, and that of `output`."""
        is_rival = self._rng.random(len(self._sampling_rates)) < self._sampling_rates
        is_rival[expected] = is_rival[UNKNOWN_ROW] = True
        rivals = np.flatnonzero(is_rival)
        # A wrong rival stands for 1 / chance words like it, most of which this batch leaves out.
        absent = np.exp(-self._frequencies[rivals] * len(expected))
        chances = np.maximum(1 - (1 - self._sampling_rates[rivals]) * absent, 1e-4)
        corrections = np.log(chances, dtype=np.float32)
        table = self.target(rivals)
        scores = times(output, table.T, self.bias[rivals] - corrections)
        right = np.arange(len(expected)), rivals.searchsorted(expected)
        scores[right] += corrections[right[1]]
        normalisers = softmax(scores)
        scores *= 1 + 2 * _SELF_NORMALISATION * normalisers[:, None]
        scores[right] -= 1
        self._bias_adam.update(step, rivals[None], scores.sum(0)[:, None])
        return rivals, outer(scores, output), times(scores, table)

    def _table(self, rows: int, scale: float) -> Floats:
        return self._rng.standard_normal((rows, self._width), np.float32) * np.float32(scale)

    def _mask(self, *shape: int) -> Floats:
        """A dropout mask: a random stretch of a pool, which is cheaper than a new draw."""
        size = int(np.prod(shape)) * self._width
        pool = self._masks if size < _MASK_POOL else np.resize(self._masks, size + 1)
        start = self._rng.integers(len(pool) - size)
        return pool[start : start + size].reshape(*shape, self._width)
