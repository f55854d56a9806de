"""Cutting prose into its paragraphs, even those in a list or a table."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from hiero.settings import TextFormat
from hiero.text.markup.finding import find_markup
from hiero.text.tokens import kinds
from hiero.text.tokens.token import MarkupSpan

_LINE_BREAK = re.compile(r"(?i)<br\b[^<>]*>|(?:  +|\\)\r?\n[ \t>]*")
"""Markup that ends a line, but not its paragraph."""


class Paragraph(NamedTuple):
    text: str
    """Its part of the whole text, with the markup around it."""
    alone: str
    """A document of only this paragraph, whose words are read as they are in the whole."""


def paragraphs(text: str, format: TextFormat) -> list[Paragraph]:
    """The paragraphs of a text. If it has any, their parts join to give it back."""
    documents: dict[int, str] = {}
    start = 0
    inner: list[MarkupSpan] = []
    for span in (*find_markup(text, format), MarkupSpan(len(text), len(text), kinds.BLOCK)):
        if span.kind is not kinds.BLOCK or _LINE_BREAK.fullmatch(text, span.start, span.end):
            inner.append(span)
            continue
        if (prose := text[start : span.start]).strip():
            markup = [text[one.start : one.end] for one in inner]
            documents[start] = _in_context(prose, markup) if format == "markdown" else prose
        start, inner = span.end, []
    cuts = [0, *list(documents)[1:], len(text)]
    return [
        Paragraph(text[cuts[number] : cuts[number + 1]], alone)
        for number, alone in enumerate(documents.values())
    ]


def _in_context(prose: str, markup: Sequence[str]) -> str:
    """Gives Markdown the quotation that its later lines continue, and its links' definitions."""
    depth = max((one.count(">") for one in markup if not one.strip("> \t\r\n\\")), default=0)
    labels = (one.removesuffix("[]") for one in markup if re.fullmatch(r"\[[^^].*\]", one))
    return "> " * depth + prose + "".join(f"\n\n{label}: /" for label in labels)
