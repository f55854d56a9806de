"""Points at the words of a translation that a reviewer should look at."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from hiero._native import Fault
from hiero.grammar.symbols import is_word
from hiero.search.examples import Example, support
from hiero.search.results import Hypothesis
from hiero.search.review import Review
from hiero.text.written import Span
from hiero.translation.results import TranslationWarning, WarningCode

_CODES: dict[Fault, WarningCode] = {
    Fault.NEGATION: "negation",
    Fault.DROPPED: "dropped",
    Fault.ADDED: "added",
}
_DOUBTFUL = 1.05
"""A word is doubtful if its posterior, its probability given its source word, and its support in
the examples sum to less than this."""


class Doubt(NamedTuple):
    """A warning whose words are still positions in the sentence and in the hypothesis."""

    code: WarningCode
    sources: Sequence[int]
    targets: Sequence[int]

    def located(
        self, sources: Sequence[Span | None], targets: Sequence[Span | None]
    ) -> TranslationWarning:
        """The warning, given the characters of each source word and of each token."""
        return TranslationWarning(
            self.code,
            _hull([sources[at] for at in self.sources]),
            _hull([targets[place] for place in self.targets]),
        )


def doubts(hypothesis: Hypothesis, review: Review, examples: Sequence[Example]) -> list[Doubt]:
    """The faults first, and then the unknown words and the weak spans."""
    found = [
        Doubt(_CODES[kind], [at] * (at >= 0), [place] * (place >= 0))
        for kind, at, place in review.faults
        if kind in _CODES
    ]
    places: dict[int, list[int]] = {at: [] for at in sorted(review.unknown)}
    for place, at in enumerate(hypothesis.sources if places else ()):
        places.get(at, []).append(place)
    found += (Doubt("unknown", [at], own) for at, own in places.items())
    flagged = {place for doubt in found for place in doubt.targets}
    return [*found, *_weak_spans(hypothesis, review, support(examples), flagged)]


def _weak_spans(
    hypothesis: Hypothesis, review: Review, supported: Mapping[str, float], flagged: set[int]
) -> Iterator[Doubt]:
    """The runs of words for which the search, the lexicon and the examples give little reason."""
    tokens = hypothesis.tokens
    weak = [
        place
        for place, token in enumerate(tokens)
        if token.posterior + review.probabilities[place] + supported.get(token.text, 0) < _DOUBTFUL
        if place not in flagged and token.source not in review.settled and is_word(token.text)
    ]
    for _, run in groupby(enumerate(weak), lambda pair: pair[1] - pair[0]):
        places = [place for _, place in run]
        yield Doubt("doubtful", [at for one in places if (at := tokens[one].source) >= 0], places)


def _hull(spans: Sequence[Span | None]) -> Span | None:
    known = [span for span in spans if span]
    return (min(known)[0], max(end for _, end in known)) if known else None
