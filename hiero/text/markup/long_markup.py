"""Finds the code spans and link addresses of Markdown that are too long for the scanner.

The scanner's patterns are bounded, and frozen with the tokenisers. An image's address may be a
whole file.
"""

import re
from collections.abc import Iterator

from hiero.text.tokens import kinds
from hiero.text.tokens.token import MarkupSpan

_LONG = 500
"""The scanner finds all shorter ones itself."""
_START = re.compile(r"\\.|`++|\]\(")
_TICKS = re.compile("`++")
_LINK_CLOSER = re.compile(
    r"\]\(\s*+(?:<[^<>\n]*+>|(?:[^\s()]++|\([^\s()]*+\))*+)"
    r"""(?:\s++(?:"(?:[^"\\]++|\\.)*+"|'(?:[^'\\]++|\\.)*+'))?\s*+\)"""
)


def long_markup(text: str, begin: int, end: int) -> Iterator[MarkupSpan]:
    """The long spans in one block of `text`, in order."""
    if end - begin <= _LONG:
        return
    last_runs = {len(run[0]): run.start() for run in _TICKS.finditer(text, begin, end)}
    while start := _START.search(text, begin, end):
        kind, found, begin = kinds.LINK_CLOSER, None, start.end()
        if start[0] == "](":
            found = _LINK_CLOSER.match(text, start.start(), end)
        elif start[0][0] == "`" and last_runs.get(len(start[0]), 0) > start.start():
            runs = _TICKS.finditer(text, begin, end)
            kind, found = kinds.CODE, next(run for run in runs if run[0] == start[0])
        if found:
            begin = found.end()
            if begin - start.start() > _LONG:
                yield MarkupSpan(start.start(), begin, kind)
