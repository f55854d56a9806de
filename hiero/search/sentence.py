"""The input of the decoder."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from hiero.syntax.tree import Tree

_OF_FORMS = ("p_source_given_target", "p_target_given_source")
"""These features carry twice a form's log probability, to weigh as much as the language models."""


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
    forms: tuple[tuple[tuple[str, ...], float], ...] = ()
    """The forms that `target` may take instead, each with its log probability."""

    def choices(self) -> list["Term"]:
        """The terms, one for each form, from which the search chooses."""
        return [
            Term(self.begin, self.end, form, {"rules": 1, **dict.fromkeys(_OF_FORMS, 2 * score)})
            for form, score in self.forms
        ] or [self]


@dataclass(frozen=True, slots=True)
class Sentence:
    words: tuple[str, ...]
    tree: Tree | None = None
    terms: tuple[Term, ...] = ()
    """Sorted by `begin`. Exclusive terms with the same span compete; others do not overlap."""
    is_fragment: bool = False
    """Whether it is part of a sentence, so that the language model scores no start and no end."""
