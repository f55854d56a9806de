"""Changing a few tags of an XML file, and leaving every other byte."""

import html
import re
from collections.abc import Mapping

from hiero.documents.xml.elements import Element

Edit = tuple[int, int, bytes]
"""The start and end of a range of bytes, and its replacement."""

_START_TAG = re.compile(rb"""<[^\s/>]++(?:[^"'>]++|"[^"]*+"|'[^']*+')*+>""")
_NAME = re.compile(rb"<([^\s/>]+)")
_ATTRIBUTE = re.compile(rb"""\s+([^\s=]+)\s*=\s*("[^"]*"|'[^']*')""")


class Markup:
    """Finds the original bytes of elements in `data`, the UTF-8 that they were parsed from."""

    def __init__(self, data: bytes) -> None:
        self.data = data

    def start_tag(self, element: Element) -> bytes:
        match = _START_TAG.match(self.data, element.start)
        assert match is not None
        return match[0]

    def end(self, element: Element) -> int:
        tag = self.start_tag(element)
        if tag.endswith(b"/>"):
            return element.start + len(tag)
        return self.data.index(b">", element.closing) + 1

    def whole(self, element: Element) -> bytes:
        return self.data[element.start : self.end(element)]

    def content_span(self, element: Element) -> tuple[int, int]:
        return element.start + len(self.start_tag(element)), element.closing

    def indent(self, element: Element) -> bytes:
        """The white space before an element, including the last line break."""
        before = self.data[max(element.start - 200, 0) : element.start]
        match = re.search(rb"(\r?\n)?[ \t]*\Z", before)
        return match[0] if match else b""

    def retagged(self, element: Element, attributes: Mapping[str, str | None]) -> Edit:
        """The edit that sets attributes in an element's start tag."""
        tag = self.start_tag(element)
        return element.start, element.start + len(tag), with_attributes(tag, attributes)

    def removal(self, element: Element) -> Edit:
        """The edit that removes an element and the white space before it."""
        return element.start - len(self.indent(element)), self.end(element), b""

    def sibling_tag(self, element: Element, name: bytes, *, keeps_space: bool = False) -> bytes:
        """A start tag named `name`, with the namespace of `element` and perhaps its `xml:space`."""
        tag = self.start_tag(element)
        prefix = b"".join(_name(tag).rpartition(b":")[:2])
        wanted = (b"xmlns", b"xml:space") if keeps_space else (b"xmlns",)
        kept = (match[0] for match in _ATTRIBUTE.finditer(tag) if match[1].startswith(wanted))
        return b"<%s%s%s>" % (prefix, name, b"".join(kept))


def with_attributes(tag: bytes, attributes: Mapping[str, str | None]) -> bytes:
    """None removes an attribute."""
    for name, value in attributes.items():
        quoted = b'"%s"' % html.escape(value or "").encode()
        present = list(_ATTRIBUTE.finditer(tag))
        if old := next((match for match in present if match[1] == name.encode()), None):
            kept = b"" if value is None else tag[old.start() : old.start(2)] + quoted
            tag = tag[: old.start()] + kept + tag[old.end() :]
        elif value is not None:
            end = present[-1].end() if present else 1 + len(_name(tag))
            tag = b"%s %s=%s%s" % (tag[:end], name.encode(), quoted, tag[end:])
    return tag


def opening(tag: bytes) -> bytes:
    """Turns an empty-element tag such as `<a/>` into a start tag. A start tag stays as it is."""
    return re.sub(rb"\s*/>\Z", b">", tag) if tag.endswith(b"/>") else tag


def closing(tag: bytes) -> bytes:
    return b"</%s>" % _name(tag)


def _name(tag: bytes) -> bytes:
    match = _NAME.match(tag)
    assert match is not None
    return match[1]
