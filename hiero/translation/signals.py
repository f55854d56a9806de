"""The numbers about one searched translation from which its confidence is estimated."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from hiero.grammar.symbols import is_word
from hiero.search.examples import Example, support
from hiero.search.results import Hypothesis, NBest
from hiero.search.review import Review

_LANGUAGE_MODELS = ("lm", "match_lm", "lesson_lm")
"""These features sum to the log probability of the words, given the sentence's examples."""
_TYPICAL_SURPRISE, _TYPICAL_LETTERS = 5.0, 6
"""These bring a word's log probability and its length to the scale of the other signals."""
_UNSEEN_PROBABILITY = 0.3
"""Stands in for a word's probability until the lexicon has counted its source word."""
_NGRAM, _STEM = 4, 5
"""Lengths in characters. chrF gives credit for a part of a word, and so must the signals."""
_RARE = 0.02
"""A word's translations with a lower probability are not worth the time to look for."""
_NEAR_VOTES = 4
"""How many more votes an example has if its source is the sentence itself."""


class SearchSignals(NamedTuple):
    """What one search gives the signals, however its sentence was spelled."""

    settled: dict[str, float]
    recalls: list[tuple[float | None, float]]
    """For each source word, the letters of its usual translation, and the share of them in the
    output. None stands for the length of the word as it was written."""

    def given(self, spellings: Sequence[str]) -> dict[str, float]:
        """`spellings` are the source words as they were written."""
        recalled = expected = 0.0
        for spelling, (usual, found) in zip(spellings, self.recalls, strict=True):
            letters = len(spelling) if usual is None else usual
            recalled += letters * found
            expected += letters
        return self.settled | {"recall": recalled / max(expected, 1.0)}


def signals(nbest: NBest, hypothesis: Hypothesis, review: Review) -> SearchSignals:
    """Each signal is of the order of one."""
    features = dict(zip(nbest.feature_names, hypothesis.features.tolist(), strict=True))
    size, length = len(nbest.source), len(hypothesis.tokens)
    fluency = sum(features.get(name, 0.0) for name in _LANGUAGE_MODELS) / (length + 1)
    output = _joined(hypothesis.words)
    lessons = [example for example in nbest.examples if example.is_lesson]
    matches = [example for example in nbest.examples if not example.is_lesson]
    lessons_agree, lessons_disagree = _votes(nbest.source, output, lessons)
    settled = {
        "bias": 1.0,
        "fluency": max(fluency / _TYPICAL_SURPRISE, -3.0),
        "rules": hypothesis.rule_count / (size + 1),
        "rare_rules": min(features.get("rarity", 0.0) / (size + 1), 1.0),
        "unknown": min(features.get("unknown", 0.0) / (size + 1), 1.0),
        "copied": _share_in(_joined(nbest.source), output),
        "nearest": _likeness_to_nearest(nbest.examples, output),
        "matches_agree": _votes(nbest.source, output, matches)[0],
        "has_lessons": float(bool(lessons)),
        "lessons_agree": lessons_agree,
        "lessons_disagree": lessons_disagree,
        "lesson_similarity": max((lesson.similarity for lesson in lessons), default=0.0),
        **_word_signals(hypothesis, lessons),
    }
    return SearchSignals(settled, list(_recalls(nbest.source, output, review)))


def _word_signals(hypothesis: Hypothesis, lessons: Sequence[Example]) -> dict[str, float]:
    """A word counts by its characters, as it does in chrF."""
    tokens, supported = hypothesis.tokens, support(lessons)
    characters = max(sum(map(len, hypothesis.words)), 1)
    return {
        "posterior": sum(len(token.text) * token.posterior for token in tokens) / characters,
        "least_posterior": min((token.posterior for token in tokens), default=1.0),
        "lesson_support": sum(len(w) * supported.get(w, 0.0) for w in hypothesis.words)
        / characters,
        "marks": sum(len(word) for word in hypothesis.words if not is_word(word)) / characters,
    }


def _recalls(
    source: Sequence[str], output: str, review: Review
) -> Iterator[tuple[float | None, float]]:
    """The output's recall of a reference that draws each word's translation from the grammar."""
    for at, word in enumerate(source):
        usual = [(_joined(one), share) for one, share in review.translations[at] if share > _RARE]
        total, count = sum(share for _, share in usual), review.counts[at]
        letters, found = None, _UNSEEN_PROBABILITY
        if at in review.settled or not is_word(word):
            found = 1.0
        elif total:
            letters = sum(share * len(text) for text, share in usual) / total
            seen = sum(share * _share_in(text, output) for text, share in usual)
            found = (seen * count + _UNSEEN_PROBABILITY) / (count + 1)
        yield letters, found


def _likeness_to_nearest(examples: Sequence[Example], output: str) -> float:
    nearest = max(examples, key=lambda example: example.similarity, default=None)
    return nearest.similarity * _share_in(_joined(nearest.target), output) if nearest else 0.0


def _votes(source: Sequence[str], output: str, examples: Sequence[Example]) -> tuple[float, float]:
    """The shares of the source that the examples translate as the output does, and otherwise."""
    if not examples:
        return 0.0, 0.0
    votes = {word.lower(): [0.0, 0.0] for word in source}
    for example in examples:
        weight = (1 + _NEAR_VOTES * example.similarity**2) / _TYPICAL_LETTERS
        for i, j in example.links:
            own = votes.get(example.source[i].lower())
            if own and (target := example.target[j])[0].isalpha():
                own[target[:_STEM].lower() not in output] += weight * len(target)
    agree = disagree = 0.0
    for word in source:
        ayes, noes = votes[word.lower()]
        agree += len(word) * ayes / (ayes + noes + 1)
        disagree += len(word) * noes / (ayes + noes + 1)
    characters = sum(map(len, source))
    return agree / characters, disagree / characters


def _share_in(text: str, output: str) -> float:
    """The share of the text's character n-grams that the output has."""
    if text in output:
        return 1.0
    starts = range(max(len(text) - _NGRAM, 0) + 1)
    return sum([text[at : at + _NGRAM] in output for at in starts]) / len(starts)


def _joined(words: Iterable[str]) -> str:
    return "".join(words).lower()
