"""Streaming the elements of an XML file. No entity is ever declared, expanded or fetched."""

import html
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

from hiero.errors import InputError

MAX_DEPTH = 100

LEADING_SPACE = "\ufeff \t\r\n"
"""Characters that are skipped at the start of a file, though XML allows no space there."""

NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_ROOT = re.compile(r"(?s)(?:\s+|<!--.*?-->|<[?!][^<>]*>?|\]\s*>)*+<(?:[\w.-]+:)?([\w-]+)[\s/>]")


@dataclass(eq=False, slots=True)
class Element:
    """An XML element. Its name has no namespace prefix, and its attributes need none."""

    name: str
    attributes: dict[str, str]
    line: int
    start: int
    """The offset of its start tag, in bytes of UTF-8 from the end of the file's leading space."""
    closing: int = -1
    """The offset of its end tag, counted like `start`. It is -1 outside the units."""
    content: "list[Element | str]" = field(default_factory=list)
    parent: "Element | None" = None
    """None for the root, and for any element inside a unit (see `read_elements`)."""

    @property
    def elements(self) -> "list[Element]":
        return [item for item in self.content if isinstance(item, Element)]

    def children(self, name: str) -> "list[Element]":
        return [item for item in self.content if isinstance(item, Element) and item.name == name]

    def child(self, name: str) -> "Element | None":
        return next(iter(self.children(name)), None)

    def descendants(self) -> "Iterator[Element]":
        for item in self.content:
            if isinstance(item, Element):
                yield item
                yield from item.descendants()

    def lineage(self) -> "Iterator[Element]":
        """Yields this element, then its ancestors."""
        element: Element | None = self
        while element:
            yield element
            element = element.parent

    def inherited(self, attribute: str) -> str | None:
        return next(filter(None, (one.attributes.get(attribute) for one in self.lineage())), None)


def text_in(element: Element | None) -> str:
    """An element's own text, without that of the elements inside it."""
    return "".join(one for one in element.content if isinstance(one, str)) if element else ""


def as_content(text: str) -> str:
    """Escapes a text. A character that XML forbids becomes a space."""
    return html.escape(NOT_XML.sub(" ", text), quote=False)


def root_name(start: str) -> str:
    """The name of the first element in the start of a text, or an empty string if it is not XML."""
    match = _ROOT.match(start.lstrip(LEADING_SPACE))
    return match[1] if match else ""


def declared_encoding(head: bytes) -> bytes | None:
    match = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)""", head)
    return match[1] if match else None


class _Collector:
    """Expat's handlers. They keep content only inside units, so memory stays bounded."""

    def __init__(self, path: Path, root: str, units: tuple[str, ...]) -> None:
        self.path, self.root, self.units = path, root, units
        self.ready: list[Element] = []
        self.open: list[Element] = []
        self.outer: Element | None = None
        self.depth = 0
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.text
        self.parser.EntityDeclHandler = self.refuse_entity
        self.parser.SkippedEntityHandler = self.refuse_entity

    def start(self, name: str, attributes: dict[str, str]) -> None:
        # An extension's attribute never hides a standard one of the same name.
        local = {key.rpartition(":")[2]: value for key, value in attributes.items()} | attributes
        place = self.parser.CurrentLineNumber, self.parser.CurrentByteIndex
        element = Element(name.rpartition(":")[2], local, *place)
        self.depth += 1
        if self.depth == 1 and element.name != self.root:
            raise self.error(element.line, f"expected <{self.root}>, not <{name[:40]}>")
        if self.depth > MAX_DEPTH:
            raise self.error(element.line, f"elements nest over {MAX_DEPTH} deep")
        if self.open:
            self.open[-1].content.append(element)
        else:
            element.parent = self.outer
        if self.open or element.name in self.units:
            self.open.append(element)
        else:
            self.ready.append(element)
            self.outer = element

    def end(self, name: str) -> None:
        self.depth -= 1
        if self.open:
            element = self.open.pop()
            element.closing = self.parser.CurrentByteIndex
            if not self.open:
                self.ready.append(element)
        elif self.outer:
            self.outer = self.outer.parent

    def text(self, text: str) -> None:
        if self.open:
            self.open[-1].content.append(text)

    def refuse_entity(self, name: str, *details: object) -> None:
        raise self.error(
            self.parser.CurrentLineNumber,
            f"the XML entity {name[:40]!r} is refused: only XML's own five are read",
        )

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.path}:{line}: {cause}")


def read_elements(
    chunks: Iterable[str], path: Path, root: str, units: tuple[str, ...]
) -> Iterator[Element]:
    """Streams the elements of a file whose root must be named `root`, in order.

    An element whose name is in `units` comes whole, with its content. Every element outside the
    units comes without its content.
    """
    collector = _Collector(path, root, units)
    try:
        for number, chunk in enumerate(chunks):
            collector.parser.Parse(chunk if number else chunk.lstrip(LEADING_SPACE))
            yield from collector.ready
            collector.ready.clear()
        collector.parser.Parse("", True)
    except expat.ExpatError as error:
        cause = f"is not well-formed XML: {expat.ErrorString(error.code)}"
        raise collector.error(error.lineno, cause) from None
    yield from collector.ready
