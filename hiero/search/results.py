"""What the decoder returns. Scores are sums of weighted natural logs; higher is better."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hiero.grammar.rule import Rule
from hiero.pairs import Links
from hiero.search.examples import Example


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
    """The rules, in the order that the search applied them."""
    alignment: Links
    unknown: tuple[str, ...]
    """The source words that had no rule, and were copied."""


class TargetToken(NamedTuple):
    """A word of a hypothesis, and where it came from."""

    text: str
    source: int = -1
    """The position of a source word that it translates, or -1. Atoms never share a position."""
    rule: int = -1
    """The number of the derivation's step that wrote it, or -1 if no rule did."""
    score: float = 0.0
    """Its language model scores, plus an equal share of its rule's score. Rescoring is left out."""
    posterior: float = 1.0
    """The share of the search's translations that have this word, each by its probability."""

    def shifted(self, words: int, rules: int) -> "TargetToken":
        """The token as it is numbered when so many source words and rules come before it."""
        text, source, rule, score, posterior = self
        source, rule = source + words if source >= 0 else -1, rule + rules if rule >= 0 else -1
        return TargetToken(text, source, rule, score, posterior)


@dataclass(frozen=True, eq=False)
class Hypothesis:
    """One complete translation of a sentence."""

    tokens: tuple[TargetToken, ...]
    features: NDArray[np.float64]
    """The values of the features that its `NBest` names."""
    score: float
    """The dot product of `features` and the weights."""
    derivation: Derivation | None = None
    """Present only if the search was asked for derivations."""

    @cached_property
    def words(self) -> tuple[str, ...]:
        return tuple([token.text for token in self.tokens])

    @cached_property
    def sources(self) -> tuple[int, ...]:
        return tuple([token.source for token in self.tokens])

    @property
    def rule_count(self) -> int:
        """How many rule numbers are in use."""
        if self.derivation:
            return len(self.derivation.steps)
        return 1 + max((token.rule for token in self.tokens), default=-1)


@dataclass(frozen=True)
class NBest:
    """Distinct translations of one sentence, best first. There is always at least one."""

    source: tuple[str, ...]
    """The words that were decoded, after any tokenising or head finalization."""
    feature_names: tuple[str, ...]
    hypotheses: Sequence[Hypothesis]
    examples: Sequence[Example] = ()
    """The lessons and near matches that the search drew on."""

    @property
    def best(self) -> Hypothesis:
        return self.hypotheses[0]

    def first(self, size: int) -> "NBest":
        return self.holding(self.hypotheses[:size])

    def holding(self, hypotheses: Iterable[Hypothesis]) -> "NBest":
        """A list for the same sentence, with these hypotheses."""
        return NBest(self.source, self.feature_names, list(hypotheses), self.examples)

    def feature_matrix(self) -> NDArray[np.float64]:
        """The shape is (hypotheses, features)."""
        return np.array([hypothesis.features for hypothesis in self.hypotheses])
