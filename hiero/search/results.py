"""What the decoder returns. Scores are natural-log sums, and higher is better."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from hiero.corpus.pairs import Links
from hiero.grammar.rule import Rule


@dataclass(frozen=True, slots=True)
class Step:
    """One rule of a derivation."""

    rule: Rule
    span: tuple[int, int]
    """The source words under the rule and its gaps; the end is excluded."""
    gaps: tuple[tuple[int, int], ...]
    """The span of each gap, in source order."""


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

    def first(self, size: int) -> "NBest":
        return replace(
            self,
            words=self.words[:size],
            features=self.features[:size],
            scores=self.scores[:size],
            derivations=self.derivations[:size],
        )


@dataclass(frozen=True, slots=True)
class Candidate:
    text: str
    score: float
    features: Mapping[str, float]


@dataclass(frozen=True, slots=True)
class Explanation:
    source: tuple[str, ...]
    target: tuple[str, ...]
    derivation: Derivation


@dataclass(frozen=True, slots=True)
class Translation:
    text: str
    score: float
    features: Mapping[str, float]
    nbest: tuple[Candidate, ...] = ()
    explanation: Explanation | None = None
