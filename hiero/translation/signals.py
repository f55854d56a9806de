"""The numbers about one searched translation from which its confidence is estimated."""

import math
from collections.abc import Sequence

from hiero.grammar.symbols import is_word
from hiero.search.examples import Example
from hiero.search.results import Hypothesis, NBest
from hiero.search.review import Review

_LANGUAGE_MODELS = ("lm", "match_lm", "lesson_lm")
"""These features sum to the log probability of the words, given the sentence's examples."""
_TYPICAL_SURPRISE = 5.0
"""Brings a word's log probability to the scale of the other signals."""
_USUAL_GROWTH, _MOST_GROWTH = 0.15, 0.7
"""Logs of the ratio of characters. Between scripts the ratio says little, so it is capped."""
_LENGTH_SMOOTHING = 3
_UNSEEN_PROBABILITY = 0.3
"""Stands in for a word's probability until the lexicon has counted its source word."""


def signals(
    spellings: Sequence[str], nbest: NBest, hypothesis: Hypothesis, review: Review
) -> dict[str, float]:
    """`spellings` are the source words as they were written. Each signal is of the order of one."""
    features = dict(zip(nbest.feature_names, hypothesis.features.tolist(), strict=True))
    size, length = len(nbest.source), len(hypothesis.tokens)
    fluency = sum(features.get(name, 0.0) for name in _LANGUAGE_MODELS) / (length + 1)
    written, read = sum(map(len, hypothesis.words)), sum(map(len, spellings))
    growth = math.log((written + _LENGTH_SMOOTHING) / (read + _LENGTH_SMOOTHING))
    growth = min(max(growth, -_MOST_GROWTH), _MOST_GROWTH)
    return {
        "bias": 1.0,
        "fluency": max(fluency / _TYPICAL_SURPRISE, -3.0),
        "growth": growth,
        "odd_growth": abs(growth - _USUAL_GROWTH),
        "seams": max(hypothesis.rule_count - 1, 0) / size,
        "unseen_targets": features.get("lm_unknown", 0.0) / max(length, 1),
        "rare_sources": sum(1 / (1 + count) for count in review.counts) / size,
        "similarity": max((example.similarity for example in nbest.examples), default=0.0),
        **_word_signals(hypothesis, review, nbest.examples),
    }


def _word_signals(
    hypothesis: Hypothesis, review: Review, examples: Sequence[Example]
) -> dict[str, float]:
    """A word counts by its characters, as it does in chrF."""
    support: dict[str, float] = {}
    for example in sorted(examples, key=lambda example: example.similarity):
        support.update(dict.fromkeys(example.target, example.similarity))
    sure = agreed = supported = marks = 0.0
    least = 1.0
    for token, probability in zip(hypothesis.tokens, review.probabilities, strict=True):
        text, source, size = token.text, token.source, len(token.text)
        count = review.counts[source] if source >= 0 else 1.0
        smoothed = (probability * count + _UNSEEN_PROBABILITY) / (count + 1)
        if source in review.settled:
            smoothed = 1.0
        sure += size * token.posterior
        agreed += size * token.posterior * smoothed
        supported += size * support.get(text, 0.0)
        marks += size * (not is_word(text))
        least = min(least, token.posterior)
    characters = max(sum(map(len, hypothesis.words)), 1)
    return {
        "posterior": sure / characters,
        "least_posterior": least,
        "agreement": agreed / characters,
        "support": supported / characters,
        "marks": marks / characters,
    }
