"""RIBES (Isozaki et al., 2010), which scores word order by Kendall's tau."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hiero.metrics.metric import WordMetric, Words

PRECISION_EXPONENT = 0.25
BREVITY_EXPONENT = 0.10


class Ribes(WordMetric):
    """The mean over lines of the best reference's score."""

    max_words = 2000
    settings = (f"alpha:{PRECISION_EXPONENT}", f"beta:{BREVITY_EXPONENT}")

    def line_statistics(self, hypothesis: Words, references: Sequence[Words]) -> Sequence[float]:
        return max(_line_score(hypothesis, reference) for reference in references), 1


def _line_score(hypothesis: Words, reference: Words) -> float:
    if not hypothesis or not reference:
        return 0.0
    order = reference_positions(hypothesis, reference)
    matched = len(order)
    if matched > 1:
        tau = np.triu(order[:, None] < order).sum() / math.comb(matched, 2)
    else:
        tau = matched == len(reference)
    precision = matched / len(hypothesis)
    brevity = min(1.0, math.exp(1 - len(reference) / len(hypothesis)))
    return float(tau * precision**PRECISION_EXPONENT * brevity**BREVITY_EXPONENT)


def reference_positions(hypothesis: Words, reference: Words) -> NDArray[np.intp]:
    """The position in the reference of each hypothesis word that can be aligned.

    A word is aligned by the shortest n-gram that ends or starts with it and occurs exactly once in
    each sentence. If two are equally short, the n-gram that ends with the word wins.
    """
    left_sizes, left = _unique_endings(hypothesis, reference)
    right_sizes, right = _unique_endings(hypothesis[::-1], reference[::-1])
    right_sizes, right = right_sizes[::-1], len(reference) - 1 - right[::-1]
    positions = np.where(left_sizes <= right_sizes, left, right)
    return np.compress(np.isfinite(np.minimum(left_sizes, right_sizes)), positions)


def _unique_endings(
    hypothesis: Words, reference: Words
) -> tuple[NDArray[np.float64], NDArray[np.intp]]:
    """Finds the shortest n-gram that ends at each hypothesis word and is unique in both sentences.

    Returns the n-grams' sizes, infinite where there is none, and their last words' positions in the
    reference.
    """
    shared = _shared_endings(hypothesis, reference)
    in_reference = np.sort(shared, axis=1)
    in_hypothesis = np.sort(_shared_endings(hypothesis, hypothesis), axis=1)
    sizes = np.maximum(in_reference[:, -2], in_hypothesis[:, -2]) + 1
    return np.where(sizes <= in_reference[:, -1], sizes, np.inf), shared.argmax(axis=1) - 1


def _shared_endings(first: Words, second: Words) -> NDArray[np.int32]:
    """Entry (i, j) is how many last words `first[:i + 1]` and `second[:j]` have in common."""
    ids = {word: number for number, word in enumerate(second)}
    second_ids = np.array([ids[word] for word in second])
    shared = np.zeros((len(first) + 1, len(second) + 1), dtype=np.int32)
    for row, word in enumerate(first):
        shared[row + 1, 1:] = (shared[row, :-1] + 1) * (second_ids == ids.get(word, -1))
    return shared[1:]
