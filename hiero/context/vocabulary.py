"""Which rows of an embedding table stand for a word."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

_MAX_WORDS = 20_000
_MAX_ENDINGS = 4_000
_MIN_WORD_COUNT = 2
_MIN_ENDING_COUNT = 5

UNKNOWN_ROW = 0


class Vocabulary:
    """A row for a word and one for its ending, which still says something of an unknown word."""

    def __init__(self, words: Sequence[str], endings: Sequence[str]) -> None:
        self.words = words
        self.endings = endings
        self.size = 1 + len(words) + len(endings)
        self._word_rows = dict(zip(words, range(1, self.size), strict=False))
        self._ending_rows = dict(zip(endings, range(1 + len(words), self.size), strict=True))

    @classmethod
    def of(cls, text: Iterable[str]) -> "Vocabulary":
        words = Counter(text)
        endings: Counter[str] = Counter()
        for word, count in words.items():
            endings[_ending(word)] += count
        return cls(
            [word for word, count in words.most_common(_MAX_WORDS) if count >= _MIN_WORD_COUNT],
            [end for end, count in endings.most_common(_MAX_ENDINGS) if count >= _MIN_ENDING_COUNT],
        )

    def rows(self, words: Sequence[str]) -> NDArray[np.int32]:
        """(2, len(words)): the words' rows, then their endings'."""
        word_rows = [self._word_rows.get(word, UNKNOWN_ROW) for word in words]
        ending_rows = [self._ending_rows.get(_ending(word), UNKNOWN_ROW) for word in words]
        return np.array([word_rows, ending_rows], np.int32)


def _ending(word: str) -> str:
    # One ideograph or kana says about as much as three letters of an alphabet.
    return word[-1:] if word[-1:] >= "\N{CJK RADICAL REPEAT}" else word[-3:]
