"""Clustering words by the exchange algorithm (Kneser and Ney, 1993).

Each word in turn moves to the class under which a class bigram model finds the text most likely.
With f(n) = n ln n, that likelihood is the sum of f over class bigram counts, less twice its sum
over class counts.
"""

import numpy as np
from numpy.typing import NDArray

from hiero.resources import Progress

Ints = NDArray[np.int64]

_MAX_PASSES = 10


def cluster(text: Ints, class_count: int, progress: Progress) -> Ints:
    """The class of each word id. `text` starts and ends with id 0, the sentence boundary.

    Ids run from frequent to rare. The boundary keeps class 0 to itself; words get classes 1 to
    `class_count`.
    """
    exchange = _Exchange(text, class_count)
    for done in range(_MAX_PASSES):
        progress("Clustering words", done, _MAX_PASSES)
        if not sum(map(exchange.move, range(1, len(exchange.classes)))):
            break
    return exchange.classes


class _Neighbours:
    """For each word, the other words seen on one side of it, and how often."""

    def __init__(self, words: Ints, beside: Ints, word_count: int) -> None:
        bigrams, self._counts = np.unique(
            (words * word_count + beside)[words != beside], return_counts=True
        )
        self._words = bigrams % word_count
        self._starts = bigrams.searchsorted(np.arange(word_count + 1) * word_count).tolist()

    def by_class(self, word: int, classes: Ints, size: int) -> Ints:
        own = slice(self._starts[word], self._starts[word + 1])
        return np.bincount(classes[self._words[own]], self._counts[own], size).astype(np.int64)


class _Exchange:
    def __init__(self, text: Ints, class_count: int) -> None:
        first, second = text[:-1], text[1:]
        self._word_counts = np.bincount(first)
        word_count = len(self._word_counts)
        self._following = _Neighbours(first, second, word_count)
        self._preceding = _Neighbours(second, first, word_count)
        self._repeats = np.bincount(first[first == second], minlength=word_count)

        # The most frequent words start alone, and all the others together.
        self.classes = np.minimum(np.arange(word_count), class_count)
        size = class_count + 1
        bigrams = self.classes[first] * size + self.classes[second]
        self._bigrams = np.bincount(bigrams, minlength=size * size).reshape(size, size)
        self._class_counts = self._bigrams.sum(1)
        counts = np.arange(len(text), dtype=np.float64)
        self._f = counts * np.log(np.maximum(counts, 1))

    def move(self, word: int) -> bool:
        """Puts `word` in its best class, and says whether that was a change."""
        size = len(self._class_counts)
        after = self._following.by_class(word, self.classes, size)
        before = self._preceding.by_class(word, self.classes, size)
        old = int(self.classes[word])
        self._count(word, old, after, before, -1)
        gains = self._gains(word, after, before)
        new = int(gains[1:].argmax()) + 1
        if gains[new] <= gains[old]:
            new = old
        self._count(word, new, after, before, 1)
        self.classes[word] = new
        return new != old

    def _count(self, word: int, word_class: int, after: Ints, before: Ints, sign: int) -> None:
        self._bigrams[word_class] += sign * after
        self._bigrams[:, word_class] += sign * before
        self._bigrams[word_class, word_class] += sign * self._repeats[word]
        self._class_counts[word_class] += sign * self._word_counts[word]

    def _gains(self, word: int, after: Ints, before: Ints) -> NDArray[np.float64]:
        """The gain in likelihood from adding `word`, which is in no class, to each class."""
        f = self._f.take
        gains: NDArray[np.float64] = 2 * (
            f(self._class_counts) - f(self._class_counts + self._word_counts[word])
        )
        for bigrams, added in ((self._bigrams.T, after), (self._bigrams, before)):
            (seen,) = added.nonzero()
            counts = bigrams[seen]
            gains += (f(counts + added[seen, None]) - f(counts)).sum(0)
        # A class followed by itself grows from both sides at once, not from each in turn.
        own = self._bigrams.diagonal()
        gains += f(own + after + before + self._repeats[word]) + f(own)
        gains -= f(own + after) + f(own + before)
        return gains
