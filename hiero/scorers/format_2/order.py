"""The order model: which of two source words is translated first?

A word is the sum of the embeddings of its spelling and its ending. Two LSTMs read the sentence,
one from each end. For two positions, one hidden layer over both their states and their distance,
plus a bilinear term, gives the log odds that the first is translated before the second.
"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from hiero import _native
from hiero.arrays import read_arrays, unpack_words
from hiero.scorers.format_2.lstm import Floats, read_both_ways
from hiero.scorers.format_2.vocabulary import Vocabulary

WINDOW = 20
"""The greatest distance at which two words are compared."""


class OrderModel:
    """A `SearchScorer`."""

    def __init__(self, path: Path) -> None:
        with read_arrays(path) as arrays:
            words, endings = unpack_words(arrays.pop("words")), unpack_words(arrays.pop("endings"))
            self._vocabulary = Vocabulary(words, endings)
            self._embeddings = arrays.pop("embeddings").reshape(self._vocabulary.size, -1)
            self._weights = arrays
            self.log_odds(["", ""])  # Fails now if an array is missing or does not fit.

    def attach(self, grammar: _native.Grammar) -> None:
        """The search needs nothing but each sentence's odds."""

    def prepare(self, sentence: _native.Sentence, words: Sequence[str]) -> None:
        sentence.set_log_odds(self.log_odds(words))

    def log_odds(self, words: Sequence[str]) -> Floats:
        """A matrix with, at [i, j] for i < j, the natural log odds that word i is translated first.

        It is zero elsewhere, and where j - i is more than `WINDOW`.
        """
        length, weights = len(words), self._weights
        odds = np.zeros((length, length), np.float32)
        if length < 2:
            return odds
        embedded = self._embeddings[self._vocabulary.rows(words)].sum(0, np.float32)
        lstm = weights["input"], weights["state"], weights["gate_bias"]
        states = read_both_ways(embedded[:, None], *lstm)[:, 0]
        # What a word brings to a pair as its first, and as its second.
        hidden, bilinear = states @ weights["hidden"], states @ weights["bilinear"]
        first, skipped = (np.arange(length)[:, None] + np.arange(1, WINDOW + 1) < length).nonzero()
        second = first + skipped + 1
        active = np.maximum(
            hidden[0, first] + hidden[1, second] + weights["distance"][skipped, 0], 0
        )
        products = np.einsum("pk,pk->p", bilinear[0, first], bilinear[1, second])
        odds[first, second] = products + active @ weights["output"]
        return odds
