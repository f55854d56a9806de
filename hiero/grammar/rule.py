"""Rules in readable form."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from hiero.pairs import Links

Symbol = str | int
"""A word, or a gap's number. Gaps count from zero, in source order.

The source side of a tree rule is its fragment in preorder. Each node is one symbol that holds a
space, which no word does: "NP 2" is an NP whose two children follow, and "NP 0" is a gap.
"""


@dataclass(frozen=True, slots=True)
class Rule:
    source: tuple[Symbol, ...]
    target: tuple[Symbol, ...]
    links: Links = ()
    """(source position, target position) of linked words. Positions count gaps and nodes too."""


@dataclass(frozen=True, slots=True)
class ScoredRule:
    """A rule with its counts and the features that it brings to a derivation."""

    rule: Rule
    features: Mapping[str, float]
    count: float = 0.0
    source_count: float = 0.0
    target_count: float = 0.0
    orientations: tuple[float, ...] = field(default=())
    """Natural log probabilities, if any: monotone, swap, jump right and jump left from the
    previous phrase, then the same four to the next."""
