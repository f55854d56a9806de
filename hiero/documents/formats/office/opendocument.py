"""OpenDocument's `.odt` files, in which formatting encloses text as it does in HTML."""

import re
from collections.abc import Iterator

from hiero.corpus.languages import base_language
from hiero.documents.formats.office.parts import Part
from hiero.documents.xml.codes import Code, Piece
from hiero.documents.xml.elements import Element, as_content
from hiero.documents.xml.markup import closing

_AROUND_TEXT = ("span", "a")
_SPACES = {"tab": "\t", "line-break": "\n", "s": " "}
_PLACES = {"bookmark": -1, "bookmark-start": -1, "soft-page-break": -1, "bookmark-end": 1}


class OpenDocumentPart(Part):
    NAMES = re.compile(r"(?:content|styles)\.xml")
    PARAGRAPHS = ("p", "h")

    def pieces(self, paragraph: Element) -> list[Piece]:
        """A bookmark is widened to its paragraph, whose words will move."""
        pieces = self._pieces(paragraph)
        return sorted(
            pieces, key=lambda one: 0 if isinstance(one, str) else _PLACES.get(one.element.name, 0)
        )

    def spelled(self, paragraph: Element, pieces: list[Piece]) -> bytes:
        return b"".join(map(self._spelled, pieces))

    def with_language(self, data: bytes, source: str, target: str) -> bytes:
        own = rb'fo:language="%s"(?: fo:country="\w+")?' % base_language(source).encode()
        region = re.search(r"[-_]([A-Z]{2})\b", target)
        new = f'fo:language="{base_language(target)}"'
        country = f' fo:country="{region[1] if region else "none"}"'
        return re.sub(own, lambda found: (new + country * (b"country" in found[0])).encode(), data)

    def _pieces(self, parent: Element) -> Iterator[Piece]:
        for item in parent.content:
            if isinstance(item, str):
                yield re.sub(r"[ \t\r\n]+", " ", item)
            elif item.name in _AROUND_TEXT and item.content:
                yield Code(item, "open", item, encloses=True)
                yield from self._pieces(item)
                yield Code(item, "close", item, encloses=True)
            else:
                yield Code(item, "empty", space=_SPACES.get(item.name, ""))

    def _spelled(self, piece: Piece) -> bytes:
        if isinstance(piece, str):
            return as_content(piece).encode()
        if not piece.encloses:
            return self.whole(piece.element)
        tag = self.markup.start_tag(piece.element)
        return tag if piece.role == "open" else closing(tag)
