"""Decoding and encoding a file of keyed strings."""

from dataclasses import dataclass
from typing import Self

from hiero.documents.keyed.nodes import Parsed, Syntax
from hiero.documents.text_files import decoded
from hiero.errors import InputError


@dataclass(frozen=True)
class KeyedFile:
    parsed: Parsed
    encoding: str
    mark: str
    """Its byte-order mark, if it has one."""
    line_end: str
    """What an LF of the parsed text stands for: CR in an old Mac's file, and otherwise itself."""

    @classmethod
    def of(cls, name: str, data: bytes, given: str | None, syntax: Syntax) -> Self:
        try:
            text, encoding = decoded(data, name, given, syntax.declaration)
        except InputError:
            if given or not syntax.has_latin_1 or b"\0" in data:
                raise
            text, encoding = data.decode("latin-1"), "ISO-8859-1"
        declared = (syntax.declaration(data[:200]) or b"").upper()
        if data.isascii() and b"\0" not in data and (syntax.has_latin_1 or b"ASCII" in declared):
            encoding = "US-ASCII"
        body = text.removeprefix("\ufeff")
        line_end = "\r" if "\r" in body and "\n" not in body else "\n"
        parsed = Parsed.of(name, body.replace(line_end, "\n"), syntax)
        return cls(parsed, encoding, text[: len(text) - len(body)], line_end)

    def holdable(self, literal: str, syntax: Syntax) -> str:
        """A literal as this file's encoding can hold it."""
        try:
            literal.encode(self.encoding)
        except UnicodeEncodeError as error:
            if syntax.ascii_escape is None:
                raise InputError(
                    f"{self.parsed.name}: its translation has {literal[error.start]!r}, "
                    f"which {self.encoding} lacks; save it as UTF-8 first"
                ) from None
            return syntax.ascii_escape(literal)
        return literal

    def encoded(self, text: str) -> bytes:
        """A comment that is copied from a file in another encoding may lose a character."""
        return (self.mark + text.replace("\n", self.line_end)).encode(self.encoding, "replace")


def utf16_escapes(text: str) -> str:
    """Spells all beyond ASCII as JSON and Java do."""
    units = (one if one.isascii() else one.encode("utf-16-be").hex(" ", 2) for one in text)
    return "".join(one if len(one) == 1 else "\\u" + one.replace(" ", "\\u") for one in units)


def with_surrogates_joined(text: str) -> str:
    """A lone surrogate becomes U+FFFD."""
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
