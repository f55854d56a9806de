"""Word's `.docx` files, in which each run of text has all its formatting."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from hiero.corpus.languages import base_language
from hiero.documents.filling import Filling
from hiero.documents.formats.office.parts import Part
from hiero.documents.xml.codes import Code, Piece, Role
from hiero.documents.xml.elements import Element, as_content
from hiero.documents.xml.markup import closing

_AROUND_RUNS = ("hyperlink", "ins", "moveTo", "smartTag", "dir", "bdo")
_OF_NO_ACCOUNT = ("proofErr", "lastRenderedPageBreak", "softHyphen")
_SPACES = {"tab": "\t", "br": "\n", "cr": "\n"}
_FIELD_ROLES: dict[str, Role] = {"begin": "open", "separate": "empty", "end": "close"}
_PROOFING = re.compile(rb"<(?:\w+:)?(?:lang|noProof)\b[^<>]*/>|</?(?:\w+:)?rPr\s*/?>")


class _Text(NamedTuple):
    text: str
    properties: bytes


class WordPart(Part):
    NAMES = re.compile(r"word/(?:document\d*|header\d*|footer\d*|footnotes|endnotes|styles)\.xml")
    PARAGRAPHS = ("p",)

    def __init__(self, data: bytes, filling: Filling) -> None:
        super().__init__(data, filling)
        self._markup_of: dict[Code, bytes] = {}
        self._properties_of: dict[Code | Element, bytes] = {}
        """The formatting that a code starts, and the commonest of each paragraph."""

    def pieces(self, paragraph: Element) -> list[Piece]:
        """A bookmark or a comment's range is widened to its paragraph, whose words will move."""
        items = list(self._fields(self._items(paragraph)))
        items.sort(key=_place)
        lengths: Counter[bytes] = Counter()
        for item in items:
            if isinstance(item, _Text):
                lengths[item.properties] += len(item.text)
        usual = self._properties_of[paragraph] = max(lengths, key=lengths.__getitem__, default=b"")
        pieces: list[Piece] = []
        for look, run in groupby(
            items, lambda one: one if isinstance(one, Code) else _look(one.properties)
        ):
            if isinstance(look, Code):
                pieces.append(look)
                continue
            texts = [one for one in run if isinstance(one, _Text)]
            text = "".join(one.text for one in texts)
            if look == _look(usual):
                pieces.append(text)
            else:
                style = Element("style", {}, 0, 0)
                opener = Code(style, "open", style, encloses=True)
                self._properties_of[opener] = texts[0].properties
                pieces += opener, text, Code(style, "close", style, encloses=True)
        return pieces

    def spelled(self, paragraph: Element, pieces: list[Piece]) -> bytes:
        prefix = closing(self.markup.start_tag(paragraph))[2:-2]
        parts, styles = [], [self._properties_of.pop(paragraph)]
        for piece in filter(None, pieces):
            if isinstance(piece, str):
                text = as_content(piece).encode()
                run = b'<%sr>%s<%st xml:space="preserve">%s</%st></%sr>'
                parts.append(run % (prefix, styles[-1], prefix, text, prefix, prefix))
            elif piece in self._markup_of:
                parts.append(self._markup_of.pop(piece))
            elif piece.role == "open":
                styles.append(self._properties_of.pop(piece))
            else:
                styles.pop()
        return b"".join(parts)

    def with_language(self, data: bytes, source: str, target: str) -> bytes:
        own = rb'(<w:lang\b[^<>]*?\bw:val=")%s(?:-\w+)*"' % base_language(source).encode()
        return re.sub(own, rb'\g<1>%s"' % target.replace("_", "-").encode(), data)

    def _items(self, parent: Element) -> Iterator[_Text | Code]:
        for element in parent.content:
            if isinstance(element, str) or element.name in _OF_NO_ACCOUNT:
                continue
            if element.name == "r":
                yield from self._run(element)
            elif element.name in _AROUND_RUNS and element.content:
                tag = self.markup.start_tag(element)
                yield self._code(Code(element, "open", element, encloses=True), tag)
                yield from self._items(element)
                yield self._code(Code(element, "close", element, encloses=True), closing(tag))
            else:
                yield self._code(Code(element, "empty"), self.whole(element))

    def _run(self, run: Element) -> Iterator[_Text | Code]:
        tag, own = self.markup.start_tag(run), run.child("rPr")
        properties = self.markup.whole(own) if own else b""
        for element in run.content:
            if isinstance(element, str) or element is own or element.name in _OF_NO_ACCOUNT:
                continue
            if element.name == "t":
                yield _Text("".join(map(str, element.content)), properties)
            else:
                role = _FIELD_ROLES.get(element.attributes.get("fldCharType", ""), "empty")
                code = Code(element, role, "field", space=_SPACES.get(element.name, ""))
                yield self._code(code, tag + properties + self.whole(element) + closing(tag))

    def _fields(self, items: Iterator[_Text | Code]) -> Iterator[_Text | Code]:
        """Makes one code of a field's start and its instruction, which nothing may come between."""
        start = None
        for item in items:
            is_mark = isinstance(item, Code) and item.element.name == "fldChar"
            if start and isinstance(item, Code) and not (is_mark and item.role == "close"):
                self._markup_of[start] += self._markup_of.pop(item)
                start = None if is_mark and item.role == "empty" else start
                continue
            start = item if is_mark and isinstance(item, Code) and item.role == "open" else None
            yield item

    def _code(self, code: Code, markup: bytes) -> Code:
        self._markup_of[code] = markup
        return code


def _look(properties: bytes) -> bytes:
    """Word cuts runs apart for its spelling checker too, which a reader does not see."""
    return _PROOFING.sub(b"", properties)


def _place(item: _Text | Code) -> int:
    name = item.element.name if isinstance(item, Code) else ""
    if name in ("pPr", "bookmarkStart", "commentRangeStart"):
        return -1
    return name in ("bookmarkEnd", "commentRangeEnd", "commentReference")
