"""The NIST score (Doddington, 2002), which weights n-grams by how informative they are."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from hiero.metrics.metric import Preparation, References, Statistics, WordMetric, Words

ORDER = 5
_BETA = math.log(0.5) / math.log(2 / 3) ** 2  # The penalty is 0.5 at a length ratio of 2/3.


def _ngrams(words: Words) -> Counter[Words]:
    return Counter(
        words[start : start + size]
        for size in range(1, ORDER + 1)
        for start in range(len(words) - size + 1)
    )


class Nist(WordMetric):
    def __init__(self, references: References, preparation: Preparation) -> None:
        super().__init__(references, preparation)
        self._counts: Counter[Words] = Counter()
        for line in self.references:
            for reference in line:
                self._counts.update(_ngrams(reference))
                self._counts[()] += len(reference)

    def line_statistics(self, hypothesis: Words, references: Sequence[Words]) -> Sequence[float]:
        """The matched information in bits by order, n-grams by order, and mean reference length."""
        allowed: Counter[Words] = Counter()
        for reference in references:
            allowed |= _ngrams(reference)
        bits = [0.0] * ORDER
        for ngram, count in (_ngrams(hypothesis) & allowed).items():
            surprise = math.log2(self._counts[ngram[:-1]] / self._counts[ngram])
            bits[len(ngram) - 1] += count * surprise
        ngrams = [max(len(hypothesis) - shorter, 0) for shorter in range(ORDER)]
        return [*bits, *ngrams, sum(map(len, references)) / len(references)]

    def score(self, totals: Statistics) -> float:
        bits, ngrams, reference_length = totals[:ORDER], totals[ORDER:-1], totals[-1]
        if not ngrams[0] or not reference_length:
            return 0.0
        penalty = math.exp(_BETA * math.log(min(ngrams[0] / reference_length, 1)) ** 2)
        return float(penalty * (bits / np.maximum(ngrams, 1)).sum())
