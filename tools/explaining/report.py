"""What `hiero explain` shows, apart from how it is drawn."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from hiero.grammar.rule import Symbol
from hiero.pairs import Links
from hiero.search.results import Step
from hiero.text.written import Span
from hiero.translation.results import NearestPair, Translation


@dataclass(frozen=True)
class RuleRow:
    depth: int
    """How deeply the rule is nested in the gaps of other rules."""
    source: str
    target: str
    covers: str
    """The source words in the rule's span, those in its gaps included."""


@dataclass(frozen=True)
class FeatureRow:
    name: str
    value: float
    weight: float
    share: float
    """The magnitude of the feature's contribution, as a share of the sum over all features."""

    @property
    def contribution(self) -> float:
        return self.value * self.weight


class WarningRow(NamedTuple):
    """A warning with its words. A side that it is not about is empty."""

    code: str
    source: str
    target: str


@dataclass(frozen=True)
class Report:
    """One explained translation. Unprintable characters in its text are already escaped."""

    line: str
    translation: str
    score: float
    confidence: float
    warnings: tuple[WarningRow, ...]
    source: tuple[str, ...]
    target: tuple[str, ...]
    alignment: Links
    unknown: tuple[str, ...]
    rules: tuple[RuleRow, ...]
    features: tuple[FeatureRow, ...]
    nearest: NearestPair | None


def build_report(line: str, translation: Translation, weights: Mapping[str, float]) -> Report:
    explanation = translation.explanation
    if explanation is None:
        raise ValueError("the translation was made without explain=True")
    source = tuple(map(visible, explanation.source))
    nearest = explanation.nearest
    return Report(
        line=visible(line),
        translation=visible(translation.text),
        score=translation.score,
        confidence=translation.confidence,
        warnings=tuple(
            WarningRow(one.code, _words(line, one.source), _words(translation.text, one.target))
            for one in translation.warnings
        ),
        source=source,
        target=tuple(map(visible, explanation.target)),
        alignment=explanation.derivation.alignment,
        unknown=tuple(map(visible, explanation.derivation.unknown)),
        rules=tuple(_rule_rows(explanation.derivation.steps, source)),
        features=_feature_rows(translation.features, weights),
        nearest=nearest
        and NearestPair(visible(nearest.source), visible(nearest.target), nearest.similarity),
    )


def visible(text: str) -> str:
    """Escapes the characters that are invisible or that would control a terminal."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def _words(text: str, span: Span | None) -> str:
    return visible(text[slice(*span)]) if span else ""


def _rule_rows(steps: Sequence[Step], source: tuple[str, ...]) -> Iterator[RuleRow]:
    """Yields the rules in source order, each before the rules that fill its gaps."""
    gaps: list[tuple[int, int]] = []
    for step in sorted(steps, key=lambda step: (step.span[0], -step.span[1])):
        start, end = step.span
        depth = sum(gap_start <= start and end <= gap_end for gap_start, gap_end in gaps)
        gaps += step.gaps
        covers = " ".join(source[start:end])
        yield RuleRow(depth, _side(step.rule.source), _side(step.rule.target), covers)


def _side(symbols: Sequence[Symbol]) -> str:
    return " ".join(visible(s) if isinstance(s, str) else f"[X,{s + 1}]" for s in symbols)


def _feature_rows(
    features: Mapping[str, float], weights: Mapping[str, float]
) -> tuple[FeatureRow, ...]:
    """The features that affect the score, from the largest contribution to the smallest."""
    sizes = {name: abs(value * weights[name]) for name, value in features.items()}
    total = sum(sizes.values())
    return tuple(
        FeatureRow(visible(name), features[name], weights[name], sizes[name] / total)
        for name in sorted(sizes, key=lambda name: (-sizes[name], name))
        if sizes[name]
    )
