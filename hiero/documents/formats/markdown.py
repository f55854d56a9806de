"""Markdown documents."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from urllib.parse import unquote

from hiero.documents.filling import Filling
from hiero.documents.format import Format
from hiero.documents.prose import fill_prose
from hiero.documents.text_files import text_filler
from hiero.edits import spliced

_TO_HEADING = re.compile(
    r"""(?m)(?:\]\(\s*<?|^ {0,3}\[[^\]\n]+\]:\s*<?|href=["'])#([^\s()<>"']+)"""
)


def _fill(source: str, filling: Filling) -> str:
    text = fill_prose(source, filling, "markdown")
    return _with_links_to_headings(text, source) if _TO_HEADING.search(text) else text


def _with_links_to_headings(text: str, source: str) -> str:
    """A heading's id is made from its words, so the links to it must follow their translation."""
    from hiero.text.markup.markdown.outline import code_spans

    renamed = dict(zip(_ids(source), _ids(text), strict=False))
    code = list(code_spans(text))
    edits = (
        (*link.span(1), new)
        for link in _TO_HEADING.finditer(text)
        if (new := renamed.get(old := unquote(link[1]).lower())) and new != old
        if not any(start <= link.start(1) < end for start, end in code)
    )
    return spliced(text, edits)


def _ids(text: str) -> Iterator[str]:
    """The ids that GitHub gives the headings."""
    from hiero.text.markup.markdown.outline import headings

    seen: Counter[str] = Counter()
    for words in headings(text):
        kept = (
            one
            for one in (words or "").lower()
            if one in " -_" or unicodedata.category(one)[0] in "LMN"
        )
        name = "".join(kept).replace(" ", "-")
        yield f"{name}-{seen[name]}" if name and seen[name] else name
        seen[name] += 1


MARKDOWN = Format(
    name="markdown",
    label="Markdown",
    suffixes=(".md", ".markdown", ".mdx"),
    fill=text_filler(_fill, has_references=True),
    is_prose=True,
)
