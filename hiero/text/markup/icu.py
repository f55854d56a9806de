"""ICU's `plural`, `selectordinal` and `select` arguments."""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from hiero.corpus.plurals import CATEGORIES, PluralRule
from hiero.text.tokens import kinds
from hiero.text.tokens.token import MarkupSpan
from hiero.text.written import Span

HEAD = r"\{\s{0,40}[\w.]{1,60}\s{0,40},\s{0,40}(?:plural|selectordinal|select)\s{0,40},"
"""The start of such an argument, up to its first selector."""

_SELECTOR = re.compile(r"\s*+(?:offset:\s*+\d++\s*+)?(?:=\d++|[\w-]++)\s*+(?=\{)")
_END = re.compile(r"\s*+\}")
_BRACES = re.compile(r"'[{}]'|[{}]")
_PLURAL = re.compile(r"\{[^,]*,\s*plural")
_LAST_SELECTOR = re.compile(r"((?<!\s)\s*+)(?<![\w-])(=?[\w-]++)\s*+\{\Z")
_NUMBER = re.compile(r"[#{%]")


class Branch(NamedTuple):
    head: str
    """All between the text of the branch before it and its own."""
    span: Span
    category: str | None


def is_plural(argument: str) -> bool:
    return bool(_PLURAL.match(argument))


def branches(argument: str, spans: Sequence[Span]) -> list[Branch]:
    found, at, has_categories = [], 0, is_plural(argument)
    for begin, end in spans:
        head, at = argument[at:begin], end
        name = selector(head)
        category = name if has_categories and name in CATEGORIES else None
        found.append(Branch(head, (begin, end), category))
    return found


def for_language(own: list[Branch], argument: str, rule: PluralRule) -> list[Branch]:
    """Adds the categories that an argument lacks, each with the text of `other`.

    A `one` without the number becomes `=1`, if that category serves other numbers too.
    """
    other = next((one for one in own if one.category == "other"), None)
    if other is None:
        return own
    result = []
    for branch in own:
        is_wordy = not _NUMBER.search(argument, *branch.span) and _NUMBER.search(
            argument, *other.span
        )
        if branch.category == "one" and rule.one_is_shared and is_wordy:
            branch = branch._replace(head=_renamed(branch.head, "=1"), category=None)
        result.append(branch)
    at, present = own.index(other), {one.category for one in result}
    names = [one for one in rule.categories if one not in present] + ["other"]
    # Only the first of them may have the start of the argument in its head.
    later = f"}}{_selector(other.head)[0]}"
    result[at : at + 1] = (
        Branch(_renamed(later if number else other.head, name), other.span, name)
        for number, name in enumerate(names)
    )
    return result


def selector(head: str) -> str:
    return _selector(head)[2]


def _selector(head: str) -> re.Match[str]:
    found = _LAST_SELECTOR.search(head)
    assert found is not None
    return found


def _renamed(head: str, name: str) -> str:
    begin, end = _selector(head).span(2)
    return head[:begin] + name + head[end:]


class Choices:
    """Parses the arguments of one text."""

    def __init__(self, text: str) -> None:
        self._text = text

    def parse(self, start: int, head_end: int) -> MarkupSpan | None:
        """The argument that starts at `start`, or None if it is malformed."""
        branches, at = [], head_end
        while (selector := _SELECTOR.match(self._text, at)) and selector.end() in self._closers:
            at = self._closers[selector.end()] + 1
            branches.append((selector.end() + 1 - start, at - 1 - start))
        end = _END.match(self._text, at)
        if not (branches and end):
            return None
        return MarkupSpan(start, end.end(), kinds.CHOICE, branches=tuple(branches))

    @cached_property
    def _closers(self) -> dict[int, int]:
        """Maps the offset of each opening brace to that of its closing brace."""
        closers, opened = {}, []
        for brace in _BRACES.finditer(self._text):
            if brace[0] == "{":
                opened.append(brace.start())
            elif brace[0] == "}" and opened:
                closers[opened.pop()] = brace.start()
        return closers
