"""A whole XML file, with the places of its elements counted in characters."""

from pathlib import Path

from hiero.documents.keyed.nodes import MalformedError
from hiero.documents.xml.elements import LEADING_SPACE, Element, read_elements
from hiero.documents.xml.markup import Markup
from hiero.edits import character_offsets
from hiero.errors import InputError


class XmlTree:
    def __init__(self, text: str, root: str) -> None:
        body = text.lstrip(LEADING_SPACE)
        self.text, self._shift = text, len(text) - len(body)
        self._markup, self._offset = Markup(body.encode()), character_offsets(body)
        try:
            [self.root] = read_elements([body], Path(), root, (root,))
        except InputError as error:
            _, line, cause = str(error).split(":", 2)
            before = "\n".join(body.split("\n")[: int(line)])
            raise MalformedError(self._shift + len(before), cause.strip()) from None

    def span(self, element: Element) -> tuple[int, int]:
        return self._at(element.start), self._at(self._markup.end(element))

    def content(self, element: Element) -> tuple[int, int] | None:
        """None for an element that is written as one tag, such as `<a/>`."""
        if self._markup.start_tag(element).endswith(b"/>"):
            return None
        start, end = self._markup.content_span(element)
        return self._at(start), self._at(end)

    def _at(self, offset: int) -> int:
        return self._shift + self._offset(offset)


def as_references(literal: str) -> str:
    return literal.encode("ascii", "xmlcharrefreplace").decode()
