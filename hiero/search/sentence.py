"""What the decoder is given."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from hiero.syntax.tree import Tree


@dataclass(frozen=True, slots=True)
class Term:
    """The source words from `begin` up to `end` must come out as `target`."""

    begin: int
    end: int
    target: tuple[str, ...]
    features: Mapping[str, float] = field(default_factory=dict)
    """Added to those that the search gives its words. With none, it counts as one rule."""
    exclusive: bool = True
    """Or else it only competes with the stored rules."""


@dataclass(frozen=True, slots=True)
class Sentence:
    words: tuple[str, ...]
    tree: Tree | None = None
    terms: tuple[Term, ...] = ()
    """In order. Those with the same span compete, and exclusive ones overlap in no other way."""
    is_fragment: bool = False
    """The language model sees neither a start nor an end."""
