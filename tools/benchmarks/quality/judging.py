"""Judges a translation and its warnings by a reference, with no reader."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sacrebleu.metrics.chrf import CHRF

from hiero.grammar.symbols import is_word
from hiero.meaning.polarity import Negators, Polarity
from hiero.model.base import Base
from hiero.text.written import Span
from hiero.translation.results import Translation

_PADDING_RATIO, _PADDING_WORDS = 1.25, 3
"""An output is padded if it is this much longer than both its source and its reference."""
_LONG_WORD = 4
"""Shorter words are often left out rightly, so they never count as dropped."""


class Tally(NamedTuple):
    """Two sets of words, by their spans."""

    flagged: set[Span]
    faulty: set[Span]


@dataclass(frozen=True)
class Outcome:
    source: str
    reference: str
    translation: Translation
    chrf: float
    is_turned: bool
    """Whether source and reference agree on having a negator, and the translation does not."""
    is_padded: bool
    warned: Mapping[str, Tally]
    """For each code, the words that it flagged and the words that it should have."""


class Judge:
    """Knows negators and links only as the model does, and so shares its blind spots."""

    def __init__(self, base: Base) -> None:
        assert base.frontend.raw is not None
        self._base, self._raw = base, base.frontend.raw
        none = Negators([], [], [])
        self._polarity = base.scoring.scorers.polarity or Polarity(none, none, [])

    def outcome(self, source: str, reference: str, translation: Translation) -> Outcome:
        sources, references, outputs = (
            {(token.start, token.end): token.plain.lower() for token in tokens}
            for tokens in (
                self._raw.tokenizer.line_tokens(source, self._raw.source),
                self._raw.tokenizer.line_tokens(reference, self._raw.target),
                self._raw.tokenizer.line_tokens(translation.text, self._raw.target),
            )
        )
        words = {span for span, word in outputs.items() if is_word(word)}
        wrong = {span for span in words if outputs[span] not in references.values()}
        is_turned = self._is_turned(sources.values(), references.values(), outputs.values())
        is_warned = any(one.code == "negation" for one in translation.warnings)
        message = {(0, len(source))}
        warned = {
            "negation": Tally(message if is_warned else set(), message if is_turned else set()),
            "dropped": Tally(
                _within(sources, [w.source for w in translation.warnings if w.code == "dropped"]),
                self._dropped(source, reference, translation.text, list(sources)),
            ),
        }
        for codes in (["added"], ["unknown"], ["doubtful"], ["added", "unknown", "doubtful"]):
            spans = [one.target for one in translation.warnings if one.code in codes]
            warned[", ".join(codes)] = Tally(_within(words, spans), wrong)
        longest = max(len(source.split()), len(reference.split()))
        return Outcome(
            source,
            reference,
            translation,
            CHRF().sentence_score(translation.text, [reference]).score / 100,
            is_turned,
            len(translation.text.split()) >= longest * _PADDING_RATIO + _PADDING_WORDS,
            warned,
        )

    def _is_turned(
        self, source: Collection[str], reference: Collection[str], output: Collection[str]
    ) -> bool:
        ours, theirs = self._polarity.source, self._polarity.target
        is_negative, is_implied = ours.has_strong(source), ours.has_weak(source)
        wanted, given = theirs.has_strong(reference), theirs.has_strong(output)
        return wanted == is_negative != given and (is_negative or not is_implied)

    def _dropped(
        self, source: str, reference: str, output: str, spans: Sequence[Span]
    ) -> set[Span]:
        """The source words that the aligner links to the reference, but not to the output."""
        frontend = self._base.frontend
        words = frontend.source(source).words
        wanted, given = (
            {i for i, j in self._base.aligner.align(words, target)[0] if is_word(target[j])}
            for target in map(frontend.target, (reference, output))
        )
        lost = (at for at in wanted - given if is_word(words[at]) and len(words[at]) >= _LONG_WORD)
        return {spans[at] for at in lost}


def _within(words: Collection[Span], spans: Sequence[Span | None]) -> set[Span]:
    return {
        word for word in words for span in spans if span and span[0] < word[1] and word[0] < span[1]
    }
