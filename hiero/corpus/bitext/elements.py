"""Streaming the elements of an XML file. No entity is ever declared, expanded or fetched."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from hiero.corpus.bitext.document import Document

MAX_DEPTH = 100

_ENCODING = rb"""^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)"""


@dataclass
class Element:
    """Names have no namespace prefix."""

    name: str
    attributes: dict[str, str]
    line: int
    content: "list[Element | str]" = field(default_factory=list)

    def children(self, name: str) -> "list[Element]":
        return [item for item in self.content if isinstance(item, Element) and item.name == name]


class _Collector:
    """Keeps the content of units alone, so memory does not grow with the file."""

    def __init__(self, document: Document, root: str, units: tuple[str, ...]) -> None:
        self.document, self.root, self.units = document, root, units
        self.ready: list[Element] = []
        self.open: list[Element] = []
        self.depth = 0
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.text
        self.parser.EntityDeclHandler = self.refuse_entity
        self.parser.SkippedEntityHandler = self.refuse_entity

    def start(self, name: str, attributes: dict[str, str]) -> None:
        attributes = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        element = Element(name.rpartition(":")[2], attributes, self.parser.CurrentLineNumber)
        self.depth += 1
        if self.depth == 1 and element.name != self.root:
            raise self.document.error(element.line, f"expected <{self.root}>, not <{name[:40]}>")
        if self.depth > MAX_DEPTH:
            raise self.document.error(element.line, f"elements nest over {MAX_DEPTH} deep")
        if self.open:
            self.open[-1].content.append(element)
        if self.open or element.name in self.units:
            self.open.append(element)
        else:
            self.ready.append(element)

    def end(self, name: str) -> None:
        self.depth -= 1
        if len(self.open) == 1:
            self.ready.append(self.open[0])
        del self.open[-1:]

    def text(self, text: str) -> None:
        if self.open:
            self.open[-1].content.append(text)

    def refuse_entity(self, name: str, *details: object) -> None:
        raise self.document.error(
            self.parser.CurrentLineNumber,
            f"the XML entity {name[:40]!r} is refused: only XML's own five are read",
        )


def read_elements(document: Document, root: str, units: tuple[str, ...]) -> Iterator[Element]:
    """Each unit whole, and each element outside the units without its content, in order."""
    collector = _Collector(document, root, units)
    try:
        for number, chunk in enumerate(document.chunks(_ENCODING)):
            collector.parser.Parse(chunk if number else chunk.lstrip("\ufeff \t\r\n"))
            yield from collector.ready
            collector.ready.clear()
        collector.parser.Parse("", True)
    except expat.ExpatError as error:
        cause = f"is not well-formed XML: {expat.ErrorString(error.code)}"
        raise document.error(error.lineno, cause) from None
    yield from collector.ready
