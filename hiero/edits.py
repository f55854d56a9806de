"""Changes to a text that leave the rest of it as it is."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterable
from typing import AnyStr

TextEdit = tuple[int, int, str]
"""The start and end of a stretch of text, and its replacement."""


def spliced(text: AnyStr, edits: Iterable[tuple[int, int, AnyStr]]) -> AnyStr:
    """Applies edits of the form (start, end, replacement), which must not overlap."""
    parts: list[AnyStr] = []
    done = 0
    for start, end, new in sorted(edits, key=lambda edit: edit[:2]):
        parts += [text[done:start], new]
        done = end
    parts.append(text[done:])
    return text[:0].join(parts)


def character_offsets(text: str) -> Callable[[int], int]:
    """A function from offsets in the text's UTF-8, which parsers give, to offsets in the text."""
    if text.isascii():
        return int
    ends, extra = array("q", [0]), array("q", [0])
    for found in re.finditer(r"[^\0-\x7f]", text):
        extra.append(extra[-1] + len(found[0].encode()) - 1)
        ends.append(found.end() + extra[-1])
    return lambda at: at - extra[bisect_right(ends, at) - 1]
