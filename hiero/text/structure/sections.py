"""Cuts a document into sections that can be translated apart."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise

from hiero.settings import TextFormat
from hiero.text.markup.elements import BLOCKS
from hiero.text.markup.finding import find_markup
from hiero.text.tokens import kinds
from hiero.text.written import LONGEST_SECTION, Span

_BLANK_LINES = re.compile(r"\n(?:[^\S\n]*+\n)++")
_BLOCK_END = re.compile(rf"(?i)</(?:{'|'.join(sorted(BLOCKS))})>")
_CLOSERS = r"""["'”’»)\]」]?"""
_LAST_RESORTS = tuple(
    map(
        re.compile,
        (
            rf"[.?!。？！]{_CLOSERS}[ \t\r]*+\n",
            rf"(?<=[^\W\d_]{{4}})[.?!]{_CLOSERS} ++(?![a-z])|[。？！]{_CLOSERS}",
            r"\n",
            rf"\t++|[.?!:;]{_CLOSERS} ++",
            r"\s++|[、，]",
            r"[\u0e01-\u0e2e\u3041-\u3096\u4e00-\u9fff](?=[\u0e01-\u0e2e\u3041-\u3096\u4e00-\u9fff])",
        ),
    )
)
"""What a long block is cut after, best first: a line with a stop, a sentence, any line."""
_LEAST_CUT = LONGEST_SECTION // 4


def sections(text: str, format: TextFormat | None, size: int, language: str = "") -> list[str]:
    """Cuts `text` at block boundaries into sections of at least `size` characters.

    The last section may be shorter. The sections' translations, joined, equal that of `text`. But a
    block of over `LONGEST_SECTION` characters is cut too, unless it is Markdown, whose lines depend
    on earlier ones.
    """
    markup = _Markup(text, format, language)
    places = [0, *filter(markup.is_outside_elements, _block_starts(text, format)), len(text)]
    starts = [0]
    for begin, end in pairwise(places):
        inner = () if format == "markdown" else _cuts_in_block(text, begin, end, markup)
        for at in (*inner, end):
            if starts[-1] + size <= at < len(text):
                starts.append(at)
    return [text[begin:end] for begin, end in pairwise([*starts, len(text)])]


def prose_of(text: str, format: TextFormat | None) -> str:
    """The text with one sign for each piece of markup that is read as a single token."""
    spans = [(0, 0), *(span[:2] for span in find_markup(text, format) if not span.branches)]
    ends = (start for start, _ in [*spans[1:], (len(text), 0)])
    return "<".join(text[begin:end] for (_, begin), end in zip(spans, ends, strict=True))


class _Markup:
    def __init__(self, text: str, format: TextFormat | None, language: str) -> None:
        self._tokens: list[Span] = []
        self._elements: list[Span] = []
        for span in find_markup(text, format, language):
            is_layout = (
                format == "markdown" and span.kind is kinds.BLOCK and text[span.start] != "<"
            )
            if not is_layout:
                self._tokens.append(own := (span.start, span.end))
                while self._elements and 0 <= span.partner <= self._elements[-1][0]:
                    self._elements.pop()
                self._elements.append((span.partner, span.end) if span.partner >= 0 else own)

    def is_outside_tokens(self, at: int) -> bool:
        """Whether an offset is outside tags, comments and hidden elements."""
        return _is_outside(self._tokens, at)

    def is_outside_elements(self, at: int) -> bool:
        """Whether it is outside inline elements too."""
        return _is_outside(self._elements, at)


def _is_outside(spans: list[Span], at: int) -> bool:
    before = bisect_right(spans, (at, -1)) - 1
    return before < 0 or spans[before][1] <= at


def _block_starts(text: str, format: TextFormat | None) -> Iterable[int]:
    if format == "markdown":
        from hiero.text.markup.markdown.layout import independent_blocks

        return independent_blocks(text)
    ends = _BLOCK_END if format == "html" else _BLANK_LINES
    return (found.end() for found in ends.finditer(text))


def _cuts_in_block(text: str, begin: int, end: int, markup: _Markup) -> Iterator[int]:
    while end - begin > LONGEST_SECTION:
        cuts = (
            found.end()
            for is_free in (markup.is_outside_elements, markup.is_outside_tokens)
            for pattern in _LAST_RESORTS
            for found in pattern.finditer(text, begin + _LEAST_CUT, begin + LONGEST_SECTION)
            if is_free(found.end())
        )
        if cut := next(cuts, None):
            yield cut
        begin = cut or begin + LONGEST_SECTION - _LEAST_CUT
