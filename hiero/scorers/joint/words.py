"""The rows of an embedding table that are summed to stand for a word."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from hiero._native import WordList
from hiero.arrays import pack_words

UNKNOWN_ROW, START_ROW, END_ROW = range(3)
_MAX_WORDS, _MAX_AFFIXES = 24_000, 5_000
_MIN_WORD_COUNT, _MIN_AFFIX_WORDS = 2, 3


def _is_ideographic(letter: str) -> bool:
    """One ideograph or kana says about as much as a few letters of an alphabet."""
    return letter >= "\N{CJK RADICAL REPEAT}"


def ending(word: str) -> str:
    return word[-1:] if _is_ideographic(word[-1:]) else word[-3:]


def beginning(word: str, letters: int = 4) -> str:
    return word[:1] if _is_ideographic(word[:1]) else word[:letters].lower()


Part = Callable[[str], str]
"""Maps a word to its spelling or to one of its affixes."""
SOURCE_PARTS: tuple[Part, ...] = (str, ending, beginning)
TARGET_PARTS: tuple[Part, ...] = (str, ending)


class WordRows:
    """A row for each common spelling and affix. A new word's affixes still say something of it."""

    def __init__(self, parts: Sequence[Part], packed: Sequence[NDArray[np.uint8]]) -> None:
        """`packed` has each part's known spellings, as `pack_words` gives them."""
        self.packed = packed
        self.size = END_ROW + 1
        self._lookups = []
        for part, spellings in zip(parts, packed, strict=True):
            known = WordList(spellings.tobytes())
            self._lookups.append((part, known, self.size))
            self.size += len(known)

    @classmethod
    def of(cls, parts: Sequence[Part], counts: Mapping[str, int]) -> "WordRows":
        words = Counter(counts).most_common(_MAX_WORDS)
        spellings = [[word for word, count in words if count >= _MIN_WORD_COUNT]]
        for part in parts[1:]:
            affixes = Counter(map(part, counts)).most_common(_MAX_AFFIXES)
            spellings.append([affix for affix, count in affixes if count >= _MIN_AFFIX_WORDS])
        return cls(parts, list(map(pack_words, spellings)))

    def rows(self, word: str) -> list[int]:
        return [
            UNKNOWN_ROW if (place := known.find(part(word))) is None else first + place
            for part, known, first in self._lookups
        ]

    def has_spelling(self, word: str) -> bool:
        return word in self._lookups[0][1]

    def row(self, word: str) -> int:
        """The row of the word's spelling, or else that of its first known affix."""
        for part, known, first in self._lookups:
            if (place := known.find(part(word))) is not None:
                return first + place
        return UNKNOWN_ROW
