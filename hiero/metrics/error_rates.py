"""Word error rates, each line against the reference that needs the fewest edits."""

from collections import Counter
from collections.abc import Sequence

from rapidfuzz.distance import Levenshtein

from hiero.metrics.metric import WordMetric, Words


def nearest_edits(hypothesis: Words, references: Sequence[Words]) -> tuple[int, int]:
    """Returns the edit distance in words to the nearest reference, and that reference's length."""
    return min((Levenshtein.distance(hypothesis, words), len(words)) for words in references)


class WordErrorRate(WordMetric):
    max_words = 20_000

    def line_statistics(self, hypothesis: Words, references: Sequence[Words]) -> Sequence[float]:
        return nearest_edits(hypothesis, references)


class PositionIndependentErrorRate(WordMetric):
    """The word error rate when reordering is free."""

    def line_statistics(self, hypothesis: Words, references: Sequence[Words]) -> Sequence[float]:
        bag = Counter(hypothesis)
        return min(
            (max(len(hypothesis), len(words)) - (bag & Counter(words)).total(), len(words))
            for words in references
        )
