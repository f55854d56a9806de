"""What the decoder is given."""

from dataclasses import dataclass

from hiero.syntax.tree import Tree


@dataclass(frozen=True, slots=True)
class Term:
    """The source words from `begin` up to `end` must come out as `target`."""

    begin: int
    end: int
    target: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Sentence:
    words: tuple[str, ...]
    tree: Tree | None = None
    terms: tuple[Term, ...] = ()
    """In order, and not overlapping."""
