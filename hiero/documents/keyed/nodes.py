"""The tree that a file of keyed strings is parsed into. Offsets count characters."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from hiero.corpus.plurals import CATEGORIES
from hiero.documents.document import Declaration
from hiero.errors import InputError

MAX_DEPTH = 100


class MalformedError(Exception):
    """A parser's complaint about the text at an offset."""

    def __init__(self, offset: int, cause: str) -> None:
        self.offset, self.cause = offset, cause


class Value(NamedTuple):
    """A string to translate."""

    text: str
    start: int
    """The offset of its literal, with any quotation marks."""
    end: int
    write: Callable[[str], str]
    """Makes the literal of another text, in the style of this one."""
    formats: tuple[str, ...] = ()
    """The syntax of its placeholders, as gettext's flags name it."""


class Label(NamedTuple):
    """The part of a node that spells its plural category or its file's language."""

    start: int
    end: int


@dataclass(eq=False, slots=True)
class Node:
    """A string, a group of nodes, or something that is only copied, such as a number."""

    key: str
    """What pairs it with a node of another file. The forms of a plural share one."""
    start: int
    end: int
    kind: Literal["text", "group", "list", "copied", "left out"] = "copied"
    """A `list` is written whole or not at all, since its items are known by their places."""
    value: Value | None = None
    children: "list[Node]" = field(default_factory=list)
    inside: int = -1
    """The offset at which a group's content starts, or -1 if it is written without any."""
    separator: str = ""
    """What stands straight after each of a group's children but the last, such as a comma."""
    category: str | None = None
    label: Label | None = None
    """If the node has no category, this spells the language."""
    comment: str = ""

    def leaves(self, path: str = "") -> "Iterator[tuple[str, Node]]":
        """Each string, with the keys that lead to it."""
        if self.value:
            yield path, self
        for child in self.children:
            yield from child.leaves(joined(path, child.key))


@dataclass(frozen=True, kw_only=True)
class Syntax:
    """What tells one format of keyed strings from another."""

    label: str
    parse: Callable[[str], Node]
    declaration: Declaration = lambda head: None
    language_separator: str = "-"
    """What the file puts between a language and its region."""
    has_zero: bool = False
    """Whether a plural's `zero` serves the number 0 in every language."""
    ascii_escape: Callable[[str], str] | None = None
    """Respells a literal in ASCII, for a file whose encoding lacks one of its characters."""
    completed: Callable[[str, str], str] = lambda text, source: text
    """Adds to a merged file what the strings from the source need, such as a namespace."""
    has_latin_1: bool = False
    """Whether its files may be in ISO 8859-1 without saying so. One of ASCII then stays so."""


@dataclass(frozen=True)
class Parsed:
    name: str
    text: str
    root: Node

    @classmethod
    def of(cls, name: str, text: str, syntax: Syntax) -> "Parsed":
        try:
            return cls(name, text, syntax.parse(text))
        except MalformedError as error:
            line = text.count("\n", 0, error.offset) + 1
            raise InputError(f"{name}:{line}: is not valid {syntax.label}: {error.cause}") from None

    def line(self, node: Node) -> int:
        return bisect_left(self._line_ends, node.start) + 1

    @cached_property
    def _line_ends(self) -> list[int]:
        return [found.start() for found in re.finditer("\n", self.text)]


def joined(path: str, key: str) -> str:
    return f"{path}.{key}" if path and key else path or key


def mark_plural_group(group: Node, label: Callable[[Node], Label]) -> None:
    """Makes a plural of a group whose keys are all categories, as in Rails's files."""
    keys = {child.key for child in group.children}
    if "other" in keys and keys <= {*CATEGORIES} and all(one.value for one in group.children):
        for child in group.children:
            child.label, child.category, child.key = label(child), child.key, ""
