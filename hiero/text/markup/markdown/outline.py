"""What a Markdown document is apart from its words: its structure and its headings."""

from collections.abc import Iterator

from hiero.text.markup.markdown.events import LINKS, STYLES, events
from hiero.text.markup.markdown.extensions import as_commonmark

_INLINE = (*STYLES, *LINKS, "Code", "InlineMath", "DisplayMath", "InlineHtml", "FootnoteReference")


def structure(text: str) -> int:
    """A hash of the blocks in order, and of each one's inline markup in any order."""
    found, inline = 0, list[str]()
    for name, step, value, _, _ in events(as_commonmark(text)[0]):
        if name in _INLINE:
            inline.append(f"{name} {step} {value}")
        elif name not in ("Text", "SoftBreak", "Html"):
            found, inline = hash((found, name, step, str(value), *sorted(inline))), []
    return found


def headings(text: str) -> Iterator[str | None]:
    """The words of each heading, or None for one that has an id of its own."""
    words: list[str] | None = None
    has_id = False
    for name, step, value, start, end in events(as_commonmark(text)[0]):
        # An admonition's title is only masked as a heading.
        if name == "Heading" and step > 0 and text[start] not in ':!?=<" ':
            words, has_id = [], bool(value["id"])
        elif name == "Heading" and words is not None:
            yield None if has_id else "".join(words)
            words = None
        elif name in ("Text", "Code") and words is not None:
            words.append(value if name == "Code" or text[start] == "&" else text[start:end])


def code_spans(text: str) -> Iterator[tuple[int, int]]:
    found = events(as_commonmark(text)[0])
    return ((one.start, one.end) for one in found if one.name in ("Code", "CodeBlock"))
