"""METEOR (Lavie and Agarwal, 2007) through NLTK, with its exact and Porter-stem stages."""

from collections.abc import Sequence

from hiero.metrics.metric import Preparation, References, WordMetric, Words


class _NoSynonyms:
    """Stands in for WordNet, which NLTK would have to download."""

    def synsets(self, word: str) -> tuple[()]:
        return ()


class Meteor(WordMetric):
    """The mean over lines of the best reference's score. Case is always ignored."""

    max_words = 2000
    settings = ("stages:exact+porter",)

    def __init__(self, references: References, preparation: Preparation) -> None:
        super().__init__(references, Preparation(preparation.tokenizer, lowercase=True))

    def line_statistics(self, hypothesis: Words, references: Sequence[Words]) -> Sequence[float]:
        from nltk.translate.meteor_score import meteor_score  # Takes a second to import.

        return meteor_score(references, hypothesis, wordnet=_NoSynonyms()), 1
