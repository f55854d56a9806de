"""Which rows of an embedding table stand for a word."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hiero.scorers.joint.words import ending

UNKNOWN_ROW = 0


class Vocabulary:
    """A row for a word and one for its ending, which still says something of an unknown word."""

    def __init__(self, words: Sequence[str], endings: Sequence[str]) -> None:
        self.words = words
        self.endings = endings
        self.size = 1 + len(words) + len(endings)
        self._word_rows = dict(zip(words, range(1, self.size), strict=False))
        self._ending_rows = dict(zip(endings, range(1 + len(words), self.size), strict=True))

    def rows(self, words: Sequence[str]) -> NDArray[np.int32]:
        """The words' rows and their endings' rows. The shape is (2, len(words))."""
        word_rows = [self._word_rows.get(word, UNKNOWN_ROW) for word in words]
        ending_rows = [self._ending_rows.get(ending(word), UNKNOWN_ROW) for word in words]
        return np.array([word_rows, ending_rows], np.int32)
