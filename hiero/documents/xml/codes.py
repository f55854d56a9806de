"""The inline codes of TMX and XLIFF: the elements that stand for the original's markup."""

import html
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from hiero.documents.xml.elements import Element

Role = Literal["open", "close", "empty"]

_ENCLOSING = ("g", "pc", "hi")
# The content of these elements is the original's markup, not text.
_ROLES: dict[str, Role] = {
    **dict.fromkeys(("bpt", "bx", "sc"), "open"),
    **dict.fromkeys(("ept", "ex", "ec"), "close"),
    **dict.fromkeys(("ph", "x", "it", "ut", "cp"), "empty"),
}
_MARKERS: dict[str, Role] = {"sm": "open", "em": "close"}

_BLOCKS = r"br|hr|p|div|li|[uod]l|d[dt]|t[dhr]|h[1-6]|cr|line-?break"
_TYPE = r"(?:\w+:|x-)?(?:\w+-)?"
# For each white space character, three patterns that show a code to stand for it. They match the
# code's type attribute, its markup, and its blank text once the tags are removed.
_SPACES = {
    space: tuple(re.compile(pattern, re.IGNORECASE) for pattern in patterns)
    for space, patterns in {
        "\n": (
            rf"{_TYPE}(?:{_BLOCKS}|lb|pb|lf|crlf|newline|page-?break)",
            rf"</?(?:\w+:)?(?:{_BLOCKS})(?![\w:-])|\\(?:par|line|page)\b",
            r"(?:[\n\r\f\v\u2028\u2029]|\\[nrfv]|%n)",
        ),
        "\t": (rf"{_TYPE}tab", r"</?(?:\w+:)?tab(?![\w:-])|\\tab\b", r"\t|\\t"),
        " ": (rf"{_TYPE}(?:nbsp|(?:white)?space)", r"<text:s(?![\w:-])|\\~", r"."),
    }.items()
}
_SPACE_TEXT = re.compile(r"(?:\s|\\[nrtfv]|\\u00[aA]0|%n)+")
_TAG = re.compile(r"<[^<>]*>")


@dataclass(frozen=True, eq=False, slots=True)
class Code:
    """An inline code. An element around text, such as `g`, gives an opening and a closing one."""

    element: Element
    role: Role
    link: object = None
    """A key that an opening code shares with its closing code."""
    encloses: bool = False
    """Whether it is only the start or end tag of an element around text, such as `g`."""
    space: str = ""
    """The white space that it stands for: a line break, a tab or a space."""

    @property
    def is_layout(self) -> bool:
        """Whether it is a line break or a tab and no more."""
        return self.role == "empty" and self.space in ("\n", "\t")


Piece = str | Code


def split_codes(
    segment: Element, original_data: Mapping[str, str], *, annotations: bool = False
) -> list[Piece]:
    """Splits a segment into text and codes.

    Annotations, such as the extent of a comment, are dropped unless `annotations` is set. Then
    they become codes, and a `mrk` that protects its text becomes one empty code.
    """
    return list(_pieces(segment, original_data, annotations))


def plain_text(pieces: list[Piece]) -> str:
    return "".join(piece if isinstance(piece, str) else piece.space for piece in pieces)


def native_markup(code: Element) -> str:
    """The original's markup inside a code, without any translatable `sub` element."""
    parts = (item if isinstance(item, str) else _character(item) for item in code.content)
    return "".join(parts)


def _pieces(parent: Element, data: Mapping[str, str], annotations: bool) -> Iterator[Piece]:
    for item in parent.content:
        if isinstance(item, str):
            yield item
        elif item.name in _ROLES:
            yield Code(item, _ROLES[item.name], _link(item), space=_space(item, data))
        elif item.attributes.get("mtype") == "x-sdl-deleted":  # A tracked change.
            continue
        elif annotations and item.name in _MARKERS:
            yield Code(item, _MARKERS[item.name], _link(item))
        elif annotations and is_protected(item) and not _has_island(item):
            yield Code(item, "empty")
        elif annotations or item.name in _ENCLOSING:
            space = _space(item, data)
            yield Code(item, "open", item, True, space)
            yield from _pieces(item, data, annotations)
            yield Code(item, "close", item, True, space)
        else:
            yield from _pieces(item, data, annotations)


def is_protected(marker: Element) -> bool:
    attributes = marker.attributes
    return attributes.get("mtype") == "protected" or attributes.get("translate") == "no"


def _has_island(marker: Element) -> bool:
    return any(one.attributes.get("translate") == "yes" for one in marker.descendants())


def _link(code: Element) -> str | None:
    return next(filter(None, map(code.attributes.get, ("rid", "startRef", "i", "id"))), None)


def _character(element: Element) -> str:
    """The character of a `cp` element, with which XLIFF 2 spells those that XML forbids."""
    digits = element.attributes.get("hex", "") if element.name == "cp" else ""
    return chr(int(digits, 16)) if re.fullmatch("0*[0-9A-Fa-f]{1,4}", digits) else ""


def _space(code: Element, data: Mapping[str, str]) -> str:
    """The white space that a code stands for, judged by its type, equivalent text or markup."""
    types = [code.attributes.get(name, "") for name in ("ctype", "type", "subType")]
    markups = [_character(code), native_markup(code) if code.name in _ROLES else ""]
    for name, value in code.attributes.items():
        if name.startswith(("equiv", "disp")):
            markups.append(value)
        elif name.startswith("dataRef"):
            markups.append(data.get(value, ""))
    markups = [html.unescape(markup) for markup in markups if markup]
    blanks = list(filter(_SPACE_TEXT.fullmatch, (_TAG.sub("", markup) for markup in markups)))
    for space, (named, made, spelled) in _SPACES.items():
        if (
            any(map(named.fullmatch, types))
            or any(map(made.search, markups))
            or any(map(spelled.search, blanks))
        ):
            return space
    return ""
