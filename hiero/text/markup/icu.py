"""ICU's `plural`, `selectordinal` and `select` arguments."""

import re
from functools import cached_property

from hiero.text.tokens import kinds
from hiero.text.tokens.token import MarkupSpan

HEAD = r"\{\s{0,40}[\w.]{1,60}\s{0,40},\s{0,40}(?:plural|selectordinal|select)\s{0,40},"
"""The start of such an argument, up to its first selector."""

_SELECTOR = re.compile(r"\s*+(?:offset:\s*+\d++\s*+)?(?:=\d++|[\w-]++)\s*+(?=\{)")
_END = re.compile(r"\s*+\}")
_BRACES = re.compile(r"'[{}]'|[{}]")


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
