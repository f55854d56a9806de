"""Cuts a document into sections that can be translated apart."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator

from hiero.settings import TextFormat
from hiero.text.markup.elements import BLOCKS
from hiero.text.markup.finding import find_markup
from hiero.text.tokens import kinds

_BLANK_LINES = re.compile(r"\n(?:[^\S\n]*+\n)++")
_BLOCK_END = re.compile(rf"(?i)</(?:{'|'.join(sorted(BLOCKS))})>")


def sections(text: str, format: TextFormat, size: int) -> list[str]:
    """Cuts `text` at block boundaries into sections of at least `size` characters.

    The last section may be shorter. The sections' translations, joined, equal that of `text`.
    """
    starts = [0]
    for at in _outside_markup(text, format, _block_starts(text, format)):
        if starts[-1] + size <= at < len(text):
            starts.append(at)
    return [text[begin:end] for begin, end in zip(starts, [*starts[1:], len(text)], strict=True)]


def _block_starts(text: str, format: TextFormat) -> Iterable[int]:
    if format == "markdown":
        from hiero.text.markup.markdown import independent_blocks

        return independent_blocks(text)
    ends = _BLOCK_END if format == "html" else _BLANK_LINES
    return (found.end() for found in ends.finditer(text))


def _outside_markup(text: str, format: TextFormat, places: Iterable[int]) -> Iterator[int]:
    """The offsets among `places` that are outside comments, hidden elements and inline elements."""
    spans: list[tuple[int, int]] = []
    for span in find_markup(text, format):
        is_layout = format == "markdown" and span.kind is kinds.BLOCK and text[span.start] != "<"
        if not is_layout:
            start = span.partner if span.partner >= 0 else span.start
            while spans and spans[-1][0] >= start:
                spans.pop()
            spans.append((start, span.end))
    for at in places:
        before = bisect_right(spans, (at, -1)) - 1
        if before < 0 or spans[before][1] <= at:
            yield at
