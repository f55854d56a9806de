"""Splits and joins a target language's compounds.

A grammar holds a compound as its parts, so that it can make compounds that it never saw.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TypedDict

from hiero._native import HYPHEN, JOINT
from hiero.text.letters import Letters
from hiero.text.sorted_table import SortedTable


class CompoundRules(TypedDict):
    """How a language makes compounds, as `target.json` stores it."""

    links: Mapping[str, str]
    """What a word's ending becomes before another part, as `ung` becomes `ungs`."""
    has_capitals: bool
    """Whether parts usually have a capital on their own, as German nouns do."""
    modifiers: Sequence[str]
    """Words in lower case that start many compounds, though parts usually have a capital."""
    heads: Sequence[str]
    """Words in lower case that end many compounds, though parts usually have a capital."""
    loners: Sequence[str]
    """Common words with a capital that are in no compound, such as pronouns."""


class Compounds:
    """The compounds that training saw, and the rules for making others."""

    def __init__(self, path: Path | None, rules: CompoundRules, letters: Letters) -> None:
        self._parts = SortedTable(path)
        self._links = dict(rules["links"])
        self.has_capitals = rules["has_capitals"]
        self._modifiers, self._heads = frozenset(rules["modifiers"]), frozenset(rules["heads"])
        self._loners = frozenset(rules["loners"])
        self._letters = letters

    def parts(self, word: str) -> tuple[str, ...]:
        """A word's parts, with `HYPHEN` or `JOINT` between them. An unseen word stays whole."""
        return self._parts.get(word) or (word,)

    def knows(self, word: str) -> bool:
        return bool(self._parts.get(word))

    def may_start(self, word: str) -> bool:
        return self._is_usual(word) or word in self._modifiers

    def may_end(self, word: str) -> bool:
        return self._is_usual(word) or word in self._heads

    def join(self, modifier: str, head: str) -> str:
        """The closed compound of two words, in the case of its head."""
        word = linked(self._letters.lower(modifier), self._links) + self._letters.lower(head)
        return self._letters.capitalized(word) if head[0].isupper() else word

    def whole(self, words: Sequence[str]) -> list[str]:
        """The words with their closed compounds in one piece again. A stray joint is dropped."""
        backwards: list[str] = []
        is_open = False
        for word in reversed(words):
            if word != JOINT:
                backwards.append(self.join(word, backwards.pop()) if is_open else word)
            is_open = word == JOINT and bool(backwards)
        return backwards[::-1]

    def _is_usual(self, word: str) -> bool:
        return not (self.has_capitals and word.islower()) and word not in self._loners


def merge_compound_parts(words: Sequence[str]) -> tuple[str, ...]:
    """Makes each compound one word, in which `JOINT` and `HYPHEN` still show."""
    found: list[str] = []
    is_open = False
    for word in words:
        is_mark = word in (JOINT, HYPHEN)
        found.append(found.pop() + word if found and (is_open or is_mark) else word)
        is_open = is_mark
    return tuple(found)


def linked(word: str, links: Mapping[str, str]) -> str:
    """A word as it is written before another part. Its longest listed ending decides."""
    for at in range(len(word)):
        if (ending := links.get(word[at:])) is not None:
            return word[:at] + ending
    return word
