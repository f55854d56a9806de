"""Inline codes as the model sees them: `<g1>…</g1>` for a pair, and `<x2/>` for any other.

A line break or a tab is given as itself, since a tag would move about like a word.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import count

from hiero.documents.xml.codes import Code, Piece, Role, native_markup

TAG = re.compile(r"</?g([0-9]+)>|<x([0-9]+)/>")


class Tags:
    """Numbers a pair's codes, so that a code has the same tag in the source and in the target."""

    def __init__(self, source: list[Piece]) -> None:
        text = "".join(piece for piece in source if isinstance(piece, str))
        taken = {paired or empty for paired, empty in TAG.findall(text)}
        self._unused: Iterator[int] = (n for n in count(1) if str(n) not in taken)
        self._numbers: dict[tuple[str, Role, bool, int], int] = {}

    def of(self, pieces: list[Piece]) -> dict[Code, str]:
        """Maps each code of one side to its tag."""
        codes = [piece for piece in pieces if isinstance(piece, Code)]
        closers = nested_pairs(codes)
        tags = {code: code.space for code in codes if code.is_layout}
        seen: Counter[tuple[str, Role, bool]] = Counter()
        for code in codes:
            if code in tags:
                continue
            kind = _identity(code), code.role, code in closers
            seen[kind] += 1
            key = (*kind, seen[kind])
            number = self._numbers[key] = self._numbers.get(key) or next(self._unused)
            if code in closers:
                tags[code], tags[closers[code]] = f"<g{number}>", f"</g{number}>"
            else:
                tags[code] = f"<x{number}/>"
        return tags


def tagged_text(pieces: list[Piece], tags: dict[Code, str]) -> str:
    """A segment's text with tags for its codes. A tag that stands for white space is padded."""

    def spelled(code: Code) -> str:
        return f" {tags[code]} " if code.space and not code.is_layout else tags[code]

    return "".join(piece if isinstance(piece, str) else spelled(piece) for piece in pieces)


def nested_pairs(codes: list[Code]) -> dict[Code, Code]:
    """Maps opening codes to their closing codes, leaving out spans that would not nest as tags."""
    pairs = {}
    opened: dict[object, Code] = {}
    for code in codes:
        if code.role == "open":
            opened.pop(code.link, None)
            opened[code.link] = code
        elif code.role == "close" and code.link in opened:
            while code.encloses and next(reversed(opened)) != code.link:
                opened.popitem()
            if next(reversed(opened)) == code.link:
                pairs[opened[code.link]] = code
            del opened[code.link]
    return pairs


def _identity(code: Code) -> str:
    """What identifies a code on both sides: TMX's `x`, XLIFF's `id`, or else its markup."""
    attributes = code.element.attributes
    name = attributes.get("x") or attributes.get("id") or attributes.get("startRef")
    return name or ("" if code.encloses else native_markup(code.element))
