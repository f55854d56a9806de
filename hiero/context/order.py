"""The order model: which of two source words is translated first?"""

from __future__ import annotations  # Or naming np.random would import it at start-up.

import sys
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hiero.context import order_network as network
from hiero.context.archive import pack_words, read_arrays, unpack_words, write_arrays
from hiero.context.lstm import Floats
from hiero.context.optimizer import Adam, SparseAdam, dropout_mask
from hiero.context.sampling import sample
from hiero.context.vocabulary import UNKNOWN_ROW, Vocabulary
from hiero.corpus.pairs import AlignedPair
from hiero.resources import Progress, Resources

_TRAINING_WORDS = 2_400_000  # Over all passes; this bounds both time and memory.
_MAX_PASSES = 4
_BATCH_WORDS = 512
_RATE, _EMBEDDING_RATE, _DECAY = 0.006, 0.02, 0.05
_WORD_DROPOUT = 0.05
_DROPOUT = 0.1

Example = tuple[tuple[str, ...], Floats]
"""A sentence and its `target_places`."""


class OrderModel:
    def __init__(self, path: Path) -> None:
        with read_arrays(path) as arrays:
            words, endings = unpack_words(arrays.pop("words")), unpack_words(arrays.pop("endings"))
            self._vocabulary = Vocabulary(words, endings)
            self._embeddings = arrays.pop("embeddings").reshape(self._vocabulary.size, -1)
            self._weights = arrays
            self.log_odds(["", ""])  # Fails now if an array is missing or does not fit.

    def log_odds(self, words: Sequence[str]) -> Floats:
        """(n, n): at [i, j] with i < j, the natural log odds that word i is translated before j.

        Zero elsewhere, and where j - i is more than `order_network.WINDOW`.
        """
        length = len(words)
        odds = np.zeros((length, length), np.float32)
        if length > 1:
            embedded = self._embeddings[self._vocabulary.rows(words)].sum(0, np.float32)
            encoding = network.encode(self._weights, embedded[:, None])
            seconds = np.arange(length)[:, None] + np.arange(1, network.WINDOW + 1)
            first, skipped = (seconds < length).nonzero()
            distance = skipped + 1
            second = first + distance
            scores, _ = network.score_pairs(self._weights, encoding, first, second, distance)
            odds[first, second] = scores[:, 0]
        return odds


def train_order_model(pairs: Iterable[AlignedPair], path: Path, resources: Resources) -> None:
    """Learns from a sample of `pairs`. With no links to learn from, all log odds are zero."""
    usable = (pair for pair in pairs if len(pair.source) > 1 and any(pair.alignments))
    examples = sample(map(_example, usable), lambda example: len(example[0]), _TRAINING_WORDS)
    vocabulary = Vocabulary.of(chain.from_iterable(words for words, _ in examples))
    embeddings, weights = _fit(examples, vocabulary, resources.progress)
    spellings = {"words": pack_words(vocabulary.words), "endings": pack_words(vocabulary.endings)}
    write_arrays(path, {"embeddings": embeddings.astype(np.float16), **spellings, **weights})


def target_places(pair: AlignedPair) -> Floats:
    """(2, n): the mean target position of each source word, over all alignments.

    A word without links could be translated with either neighbour. In the first row it takes the
    place of the linked word before it, and in the second that of the one after.
    """
    linked: dict[int, list[int]] = defaultdict(list)
    for source, target in chain.from_iterable(pair.alignments):
        linked[source].append(target)
    means = {source: sum(targets) / len(targets) for source, targets in linked.items()}
    before, after = means[min(means)], means[max(means)]
    positions = range(len(pair.source))
    with_previous = [before := means.get(position, before) for position in positions]
    with_next = [after := means.get(position, after) for position in reversed(positions)]
    return np.array([with_previous, with_next[::-1]], np.float32)


def _example(pair: AlignedPair) -> Example:
    return tuple(map(sys.intern, pair.source)), target_places(pair)


def _fit(
    examples: list[Example], vocabulary: Vocabulary, progress: Progress
) -> tuple[Floats, network.Weights]:
    rng = np.random.default_rng(0)
    weights = network.initial_weights(rng)
    embeddings = rng.normal(0, 0.1, (vocabulary.size, network.EMBEDDING_WIDTH)).astype(np.float32)
    if not examples:
        return embeddings, {name: np.zeros_like(array) for name, array in weights.items()}

    by_length = defaultdict(list)
    for words, places in examples:
        by_length[len(words)].append((vocabulary.rows(words), places))
    # Each is (2, length, sentences).
    all_rows = {n: np.stack([rows for rows, _ in group], -1) for n, group in by_length.items()}
    all_places = {n: np.stack([each for _, each in group], -1) for n, group in by_length.items()}
    batches = _plan_batches({length: len(group) for length, group in by_length.items()}, rng)

    adam = Adam(weights, len(batches), _RATE, _DECAY)
    sparse_adam = SparseAdam(embeddings, len(batches), _EMBEDDING_RATE, _DECAY)
    for step, (length, chosen) in enumerate(batches, 1):
        rows = all_rows[length].take(chosen, -1)
        rows[0, rng.random(rows[0].shape) < _WORD_DROPOUT] = UNKNOWN_ROW
        embedded = embeddings[rows].sum(0)
        kept = dropout_mask(rng, embedded.shape, _DROPOUT)
        places = all_places[length].take(chosen, -1)
        gradients, d_embedded = network.gradients(weights, embedded * kept, places)
        adam.update(step, gradients)
        d_rows = (d_embedded * kept).reshape(rows[0].size, -1)
        sparse_adam.update(step, rows.ravel(), np.concatenate([d_rows, d_rows]))
        progress("Learning word order", step, len(batches))
    return embeddings, weights


def _plan_batches(
    sentences_by_length: dict[int, int], rng: np.random.Generator
) -> list[tuple[int, NDArray[np.int64]]]:
    """Every batch of every pass, as a length and the numbers of some sentences of that length."""
    words = sum(length * count for length, count in sentences_by_length.items())
    batches = []
    for _ in range(min(_TRAINING_WORDS // words, _MAX_PASSES)):
        one_pass = [
            (length, chosen)
            for length, count in sentences_by_length.items()
            for chosen in np.array_split(
                rng.permutation(count), min(length * count // _BATCH_WORDS + 1, count)
            )
        ]
        batches += [one_pass[number] for number in rng.permutation(len(one_pass))]
    return batches
