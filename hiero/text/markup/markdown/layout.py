"""Finds where the prose of a Markdown document is."""

import re
from collections.abc import Iterator

from hiero.text.markup.elements import TAG
from hiero.text.markup.markdown.events import LINKS, STYLES, Event, events
from hiero.text.markup.markdown.extensions import as_commonmark
from hiero.text.markup.masks import Mask, masked
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Kind
from hiero.text.tokens.token import MarkupSpan
from hiero.text.written import Span

_BY_LABEL = ("Shortcut", "Collapsed")
"""The links whose text is their label, and must not change."""
_ATOMS = {
    "Code": kinds.CODE,
    "InlineMath": kinds.ELEMENT,
    "DisplayMath": kinds.ELEMENT,
    "FootnoteReference": kinds.PLACEHOLDER,
}
_TAG = re.compile(TAG)


class Layout:
    """The markup of a document, apart from its HTML."""

    def __init__(self, text: str) -> None:
        self._text, self.markup = as_commonmark(text)
        """In no order. The spans of extensions may lie within others."""
        self.blocks: list[Span] = []
        """The spans of the blocks that hold prose or HTML."""
        self.html_blocks: list[Span] = []
        self._not_html: list[Mask] = []
        self._at, self._gap, self._openers = 0, "block", list[int]()
        stream = events(self._text)
        for event in stream:
            self._add(event, stream)
        if self._at < len(text):
            self.markup.append(MarkupSpan(self._at, len(text), kinds.BLOCK))

    def as_html(self) -> str:
        """The text, with nothing in it that an HTML tokeniser would take for a tag wrongly."""
        return masked(self._text, self._not_html)

    def _add(self, event: Event, stream: Iterator[Event]) -> None:
        name, step, value, start, end = event
        text = self._text
        if name == "Text":
            self._add_text(start, end)
        elif name == "InlineHtml":
            self._cover(start, end)
        elif name == "Html":
            line = text[start:end]
            if stripped := line.strip():
                self._cover(start := start + line.index(stripped), start + len(stripped))
            self._gap = self._gap or "wrap"
        elif name in _ATOMS:
            self._add_span(start, end, _ATOMS[name])
        elif name == "SoftBreak":
            self._gap = self._gap or "wrap"
        elif step > 0 and name in LINKS and not _has_prose(event, text):
            _skip_content(stream)
            is_cut_short = value["link_type"] == "Collapsed" and text.startswith("[]", end)
            self._add_span(start, end + 2 * is_cut_short, kinds.ELEMENT)
        elif name in STYLES or name in LINKS:
            self._add_half(event)
        else:
            self._gap = "block"
            if name == "CodeBlock":
                _skip_content(stream)
            elif name == "HtmlBlock" and step > 0:
                self.html_blocks.append((start, end))

    def _add_text(self, start: int, end: int) -> None:
        text = self._text
        is_escaped = start > self._at and text[start - 1] == "\\"
        self._cover(start - is_escaped, end)
        at = start
        # A name such as `xliff:g` makes no tag in CommonMark, but is meant as one.
        while (at := text.find("<", at, end) + 1) > 0:
            if (is_escaped and at == start + 1) or not _TAG.match(text, at - 1):
                self._not_html.append(Mask(at - 1, "x", None))

    def _add_half(self, event: Event) -> None:
        name, step, _, start, end = event
        text = self._text
        size = 1 + (name in ("Strong", "Image") or text.startswith("~~", start))
        if step > 0:
            self._openers.append(start)
            self._add_span(start, start + size, kinds.TAG)
        else:
            first = text.index("]", self._at) if name in LINKS else end - size
            self._add_span(first, end, kinds.TAG, self._openers.pop())

    def _add_span(self, start: int, end: int, kind: Kind, partner: int = -1) -> None:
        self._cover(start, end)
        self._not_html.append(Mask(start, " " * (end - start), None))
        self.markup.append(MarkupSpan(start, end, kind, partner))

    def _cover(self, start: int, end: int) -> None:
        """Takes a stretch as inline content. What lies between it and the last one is layout."""
        if self._gap and self._at < start:
            kind = kinds.BLOCK if self._gap == "block" else None
            self.markup.append(MarkupSpan(self._at, start, kind))
            self._not_html.append(Mask(self._at, " " * (start - self._at), None))
        self.blocks.append((start if self._gap == "block" else self.blocks.pop()[0], end))
        self._at, self._gap = end, ""


def independent_blocks(text: str) -> list[int]:
    """The offsets of the blocks that would mean the same at the start of a document."""
    shown, extensions = as_commonmark(text)
    inside = {at for one in extensions for at in _line_starts(text, one.start, one.end)}
    starts, depth = [], 0
    for name, step, value, start, _ in events(shown):
        if name in LINKS and step > 0 and value["link_type"] in _BY_LABEL:
            return []
        if not depth:
            starts.append(shown.rfind("\n", 0, start) + 1)
        depth += step
    return [at for at in starts if not (at in inside or text.startswith(("---", "+++"), at))]


def _line_starts(text: str, start: int, end: int) -> Iterator[int]:
    return (found.end() for found in re.compile("\n").finditer(text, start, end))


def _has_prose(link: Event, text: str) -> bool:
    is_empty = text.startswith(("[]", "![]"), link.start)
    return not (is_empty or link.value["link_type"] in (*_BY_LABEL, "Autolink", "Email"))


def _skip_content(stream: Iterator[Event]) -> None:
    depth = 1
    while depth:
        depth += next(stream).step
