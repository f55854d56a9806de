"""An n-best list as arrays, and the models that score it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from hiero.tuning.bleu import Words


class WordModels(Protocol):
    """The language model and word probabilities that the reranker's features need."""

    @property
    def lm(self) -> Any:
        """An `NgramModel`, or None."""

    def lexical_probabilities(
        self, source_words: Sequence[str], target_words: Sequence[str]
    ) -> tuple[NDArray[Any], NDArray[Any]]:
        """p(target | source) and p(source | target), by source and target word; NULL is first."""


@dataclass(frozen=True)
class Candidates:
    vocabulary: Words
    """The words that the candidates use."""
    ids: NDArray[np.intp]
    """Shape (candidates, longest + 2): each row's words, counted from one, between zeros.

    Zero stands for NULL, and for the sentence's start and end.
    """
    lengths: NDArray[np.intp]

    @classmethod
    def of(cls, translations: Sequence[Words]) -> "Candidates":
        vocabulary = tuple(dict.fromkeys(chain.from_iterable(translations)))
        numbers = {word: number for number, word in enumerate(vocabulary, 1)}
        lengths = np.fromiter(map(len, translations), np.intp)
        ids = np.zeros((len(translations), lengths.max() + 2), dtype=np.intp)
        filled = np.arange(ids.shape[1] - 1) < lengths[:, None]
        ids[:, 1:][filled] = [numbers[word] for word in chain.from_iterable(translations)]
        return cls(vocabulary, ids, lengths)
