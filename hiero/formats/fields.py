"""What the rule formats share: numbers, and the parts of a rule that travel as named values."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from hiero.corpus.links import parse_links
from hiero.errors import InputError
from hiero.grammar.rule import Rule, ScoredRule

SEPARATOR = "|||"
LABEL = "X"
"""The one label of a Hiero grammar."""

ORIENTATIONS = tuple(
    f"{side}_{turn}"
    for side in ("previous", "next")
    for turn in ("monotone", "swap", "right", "left")
)

RESERVED_PREFIX = "hiero_"
"""Marks a named value that is not a feature."""
_ORIENTATION_NAMES = tuple(RESERVED_PREFIX + name for name in ORIENTATIONS)
COUNT_NAMES = tuple(RESERVED_PREFIX + name for name in ("count", "source_count", "target_count"))
RESERVED_NAMES = frozenset(_ORIENTATION_NAMES + COUNT_NAMES)

_LARGEST = 1e30

parse_alignment = lru_cache(maxsize=4096)(parse_links)
"""A few alignments serve most of a table's rules."""


@dataclass(frozen=True, slots=True)
class LabelledRule:
    """A line of a table, with the labels that our rules do not have."""

    scored: ScoredRule
    label: str
    gap_labels: tuple[str, ...]
    """In source order."""


def format_number(value: float) -> str:
    """The shortest text that reads back as exactly `value`."""
    return repr(float(value)).removesuffix(".0")


def parse_number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        raise InputError(f"{text[:40]!r} is not a number") from None
    if not -_LARGEST < value < _LARGEST:
        cause = "is too large" if math.isfinite(value) else "is not a finite number"
        raise InputError(f"{text[:40]} {cause}")
    return value


def named_orientations(scored: ScoredRule) -> Iterator[tuple[str, float]]:
    return zip(_ORIENTATION_NAMES, scored.orientations, strict=False)


def assemble(rule: Rule, values: dict[str, float]) -> ScoredRule:
    """Takes any counts and orientations out of `values`; the features are what is left."""
    count, source_count, target_count = (values.pop(name, 0.0) for name in COUNT_NAMES)
    if min(count, source_count, target_count) < 0:
        raise InputError("a count is negative")
    orientations: tuple[float, ...] = ()
    if _ORIENTATION_NAMES[0] in values:
        orientations = tuple(values.pop(name, 0.0) for name in _ORIENTATION_NAMES)
    return ScoredRule(rule, values, count, source_count, target_count, orientations)
