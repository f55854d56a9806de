"""What the decoder returns. Scores are natural-log sums, and higher is better."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from hiero.grammar.rule import Rule
from hiero.pairs import Links


@dataclass(frozen=True, slots=True)
class Step:
    """One rule of a derivation."""

    rule: Rule
    span: tuple[int, int]
    """The source words under the rule and its gaps; the end is excluded."""
    gaps: tuple[tuple[int, int], ...]
    """The span of each gap, in source order."""

    def shifted(self, by: int) -> "Step":
        span, *gaps = ((begin + by, end + by) for begin, end in (self.span, *self.gaps))
        return Step(self.rule, span, tuple(gaps))


@dataclass(frozen=True, slots=True)
class Derivation:
    steps: tuple[Step, ...]
    """In the order that the search applied them."""
    alignment: Links
    unknown: tuple[str, ...]


@dataclass(frozen=True)
class NBest:
    """Distinct translations of one line, best first; never empty."""

    source: tuple[str, ...]
    """The words that were decoded, after any tokenising or head finalization."""
    words: Sequence[tuple[str, ...]]
    feature_names: tuple[str, ...]
    features: NDArray[np.float64]
    """Shape (translations, features)."""
    scores: NDArray[np.float64]
    """`features` times the weights."""
    derivations: Sequence[Derivation]
    """Empty unless asked for."""
    sources: Sequence[tuple[int, ...]] = ()
    """For each word of each translation, a source position that it is linked to, or -1.

    No two atoms have the same one.
    """

    def first(self, size: int) -> "NBest":
        return self.only(range(min(size, len(self.words))))

    def only(self, ranks: Sequence[int]) -> "NBest":
        return replace(
            self,
            words=[self.words[rank] for rank in ranks],
            features=self.features[list(ranks)],
            scores=self.scores[list(ranks)],
            derivations=[self.derivations[rank] for rank in ranks if self.derivations],
            sources=[self.sources[rank] for rank in ranks if self.sources],
        )


@dataclass(frozen=True, slots=True)
class Candidate:
    text: str
    score: float
    features: Mapping[str, float]


@dataclass(frozen=True, slots=True)
class NearestPair:
    """The stored pair whose source is most like a sentence."""

    source: str
    target: str
    similarity: float
    """One less the share of words that must be changed, from 0 to 1."""


@dataclass(frozen=True, slots=True)
class Explanation:
    source: tuple[str, ...]
    target: tuple[str, ...]
    derivation: Derivation
    nearest: NearestPair | None = None


@dataclass(frozen=True, slots=True)
class Translation:
    text: str
    score: float
    features: Mapping[str, float]
    nbest: tuple[Candidate, ...] = ()
    explanation: Explanation | None = None
