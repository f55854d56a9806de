"""N-best lists, merged across rounds of tuning."""

import hashlib
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hiero.tuning.bleu import Floats, Words, bleu_statistics
from hiero.tuning.lists import Lists

BYTES_PER_CANDIDATE = 750
"""The memory of one pooled candidate at the peak, when an optimiser has copied the features."""


class Pool:
    """Holds each translation once for every distinct feature vector that it has come with."""

    def __init__(self, references: Sequence[Sequence[Words]]) -> None:
        self._references = references
        self._keys = [np.zeros(0, "S8") for _ in references]
        self._features: list[list[NDArray[np.float32]]] = [[] for _ in references]
        self._statistics: list[list[Floats]] = [[] for _ in references]

    def __len__(self) -> int:
        return sum(map(len, self._keys))

    def add(self, sentence: int, translations: Sequence[Words], values: Floats) -> Floats:
        """Merges a sentence's n-best list, which has a row of feature values for each translation.

        Returns the BLEU statistics of the first translation.
        """
        statistics = bleu_statistics(translations, self._references[sentence])
        # Rounding to single precision makes equal the sums that differ only in their order.
        features = values.astype(np.float32)
        keys = np.array(list(map(_key, translations, features)), "S8")
        rows = np.sort(np.unique(keys, return_index=True)[1])
        rows = rows[~np.isin(keys[rows], self._keys[sentence])]
        self._keys[sentence] = np.concatenate([self._keys[sentence], keys[rows]])
        self._features[sentence].append(features[rows])
        self._statistics[sentence].append(statistics[rows])
        best: Floats = statistics[0]
        return best

    def lists(self) -> Lists:
        lists = Lists(
            features=np.concatenate([part for parts in self._features for part in parts]),
            statistics=np.concatenate([part for parts in self._statistics for part in parts]),
            sizes=np.array(list(map(len, self._keys))),
        )
        # Views of the joined arrays replace the parts, so that the pool is in memory only once.
        self._features = [[lists.features[rows]] for rows in lists.sentences()]
        self._statistics = [[lists.statistics[rows]] for rows in lists.sentences()]
        return lists


def _key(words: Words, features: NDArray[np.float32]) -> bytes:
    return hashlib.blake2b(" ".join(words).encode() + features.tobytes(), digest_size=8).digest()
