"""What a request gets back. Scores are sums of weighted natural logs, and higher is better."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from hiero.search.results import Derivation, TargetToken
from hiero.text.written import Span


@dataclass(frozen=True, slots=True)
class Candidate:
    """One entry of an n-best list."""

    text: str
    score: float
    features: Mapping[str, float]


@dataclass(frozen=True, slots=True)
class NearestPair:
    """The stored pair whose source is most like a sentence."""

    source: str
    target: str
    similarity: float
    """From 0 to 1: one minus the share of words that differ, by edit distance."""


class TokenSpans(NamedTuple):
    """Where a target token came from and where it went, in characters."""

    source: Span | None
    """Its source word in the request's text. None for a token with no link, and for tree input."""
    target: Span | None
    """Its place in `Translation.text`. None if it was left out, or the text came back as taught."""


@dataclass(frozen=True, slots=True)
class Explanation:
    """The words and rules behind the best translation of a text."""

    source: tuple[str, ...]
    target: tuple[str, ...]
    derivation: Derivation
    nearest: NearestPair | None = None
    tokens: tuple[TargetToken, ...] = ()
    """One token for each word of `target`. Not part of the public API."""
    spans: tuple[TokenSpans, ...] = ()
    """The spans of each of `tokens`. Not part of the public API."""


WarningCode = Literal["negation", "dropped", "added", "unknown", "doubtful"]


@dataclass(frozen=True, slots=True)
class TranslationWarning:
    """Words that a reviewer should look at. Spans count characters, and exclude their end."""

    code: WarningCode
    source: Span | None
    """The words in the request's text, or None if the warning is about no source word."""
    target: Span | None
    """The words in `Translation.text`, or None if the warning is about no word there."""


@dataclass(frozen=True, slots=True)
class Translation:
    text: str
    score: float
    features: Mapping[str, float]
    nbest: tuple[Candidate, ...] = ()
    explanation: Explanation | None = None
    confidence: float = 1.0
    """The sentence chrF to expect against the user's own translator, from 0 to 1."""
    warnings: tuple[TranslationWarning, ...] = ()
    withheld: bool = False
    """Whether `text` is the source, because `confidence` is below the request's minimum."""
