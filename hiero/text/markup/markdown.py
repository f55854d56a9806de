"""Finds where the prose of a Markdown document is."""

import re
from collections.abc import Iterator
from itertools import accumulate

from markdown_it import MarkdownIt

from hiero.text.tokens import kinds
from hiero.text.tokens.token import MarkupSpan
from hiero.text.written import Span

_FRONT_MATTER = re.compile(r"\ufeff?(---|\+\+\+)\r?\n(?=[\w#\[]).*?\n\1[ \t]*+(?=\r?\n|\Z)", re.S)
_LINE = re.compile(r"[^\r\n]*+(?:\r\n?|\n)?")
_LABEL = re.compile(r"(?<![\]\\])\[([^\[\]]{1,200}+)\](?:\[\]|(?![(\[]))")


class _Parsed:
    def __init__(self, text: str) -> None:
        front = _FRONT_MATTER.match(text)
        start = front.end() if front else int(text.startswith("\ufeff"))
        self.starts = list(accumulate(map(len, _LINE.findall(text, start)), initial=start))
        """The offset at which each line starts."""
        found: dict[str, dict[str, object]] = {}
        parser = MarkdownIt("commonmark", {"maxNesting": 50}).enable("table").disable("inline")
        self.blocks = parser.parse(text[start:], found)
        self.references = found.get("references", {})


def layout(text: str) -> list[MarkupSpan]:
    """The spans of everything that is not prose, in order."""
    parsed = _Parsed(text)
    markup, at = [], 0
    for lines in _paragraphs(text, parsed):
        for number, (begin, end) in enumerate(lines):
            is_wrap = number and text[at : at + 2] != "  "
            if is_wrap and text[at - 1] == "\\":
                is_wrap, at = False, at - 1
            if at < begin:
                markup.append(MarkupSpan(at, begin, None if is_wrap else kinds.BLOCK))
            markup += (
                MarkupSpan(*span, kinds.ELEMENT) for span in _labels(text, begin, end, parsed)
            )
            at = end
    return [*markup, MarkupSpan(at, len(text), kinds.BLOCK)] if at < len(text) else markup


def html_blocks(text: str) -> list[Span]:
    """The spans of the blocks of raw HTML, in which Markdown's escapes mean nothing."""
    parsed = _Parsed(text)
    lines = (block.map for block in parsed.blocks if block.type == "html_block" and block.map)
    return [(parsed.starts[first], parsed.starts[end]) for first, end in lines]


def independent_blocks(text: str) -> list[int]:
    """The offsets of the blocks that would mean the same at the start of a document."""
    parsed = _Parsed(text)
    spans = (span for lines in _paragraphs(text, parsed) for span in lines)
    if any(any(_labels(text, *span, parsed)) for span in spans):
        return []
    outermost = (one.map[0] for one in parsed.blocks if one.map and not one.level)
    starts = (parsed.starts[line] for line in outermost)
    return [at for at in starts if not text.startswith(("---", "+++"), at)]


def _labels(text: str, begin: int, end: int, parsed: _Parsed) -> Iterator[Span]:
    """The spans of links such as `[text]`, whose text is their label and must not change."""
    for label in _LABEL.finditer(text, begin, end) if parsed.references else ():
        if " ".join(label[1].split()).upper() in parsed.references:
            yield label.span()


def _paragraphs(text: str, parsed: _Parsed) -> Iterator[list[Span]]:
    """For each paragraph, the span of the prose on each of its lines.

    The parser gives only line numbers and contents, so each content is looked for on its line.
    """
    at, starts = 0, parsed.starts
    for block in parsed.blocks:
        if block.type not in ("inline", "html_block") or not block.map:
            continue
        spans = []
        for number, line in enumerate(block.content.split("\n"), block.map[0]):
            line = line.strip(" \t")
            for spelled in (line, line.replace("|", "\\|")) if line else ():
                begin = text.find(spelled, max(at, starts[number]), starts[number + 1])
                if begin >= 0:
                    at = begin + len(spelled)
                    spans.append((begin, at))
                    break
        yield spans
