"""The input of the decoder."""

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
    """Feature values for the term, besides those that its words get. Empty counts as one rule."""
    exclusive: bool = True
    """Whether stored rules are barred from these words. If not, the term competes with them."""


@dataclass(frozen=True, slots=True)
class Sentence:
    words: tuple[str, ...]
    tree: Tree | None = None
    terms: tuple[Term, ...] = ()
    """Sorted by `begin`. Exclusive terms with the same span compete; others do not overlap."""
    is_fragment: bool = False
    """Whether it is part of a sentence, so that the language model scores no start and no end."""
