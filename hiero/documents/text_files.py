"""Filling a file of text, which keeps its encoding, byte-order mark and line ends."""

import re
from collections.abc import Callable
from io import BytesIO
from pathlib import Path

from hiero.corpus.decoding import choose_encoding, declared_legacy_encoding, decode_chunks
from hiero.corpus.streams import CHUNK_BYTES
from hiero.documents.document import Declaration
from hiero.documents.filling import Filler, Filling
from hiero.errors import InputError

_ASCII = re.compile(rb"(?i)(?:us-)?ascii|ansi_x3.4-1968")


def text_filler(
    fill: Callable[[str, Filling], str],
    declaration: Declaration = lambda _: None,
    *,
    has_references: bool = False,
    declares_ascii: Callable[[bytes], bool] | None = None,
) -> Filler:
    """Makes a `Filler` of a function on text. The file keeps its encoding and byte-order mark.

    `has_references` says that a character reference such as `&#8222;` can stand for a character
    which the file's encoding lacks. Otherwise such a character is an error. `declares_ascii` says
    whether a file of ASCII must stay so, if its declaration alone does not tell.
    """

    def fill_bytes(data: bytes, filling: Filling) -> bytes:
        text, filling.encoding = decoded(data, filling.name, filling.given_encoding, declaration)
        if has_references and data.isascii() and filling.encoding == "UTF-8":
            is_declared = _ASCII.fullmatch(declaration(data[:CHUNK_BYTES]) or b"")
            if is_declared or (declares_ascii and declares_ascii(data)):
                filling.encoding = "US-ASCII"
        body = text.lstrip("\ufeff")
        result = text.removesuffix(body) + fill(body, filling)
        errors = "xmlcharrefreplace" if has_references else "strict"
        try:
            return _encoded(result, filling.encoding, errors, text, data)
        except UnicodeEncodeError as error:
            raise InputError(
                f"{filling.name}: its translation has {error.object[error.start]!r}, "
                f"which {filling.encoding} lacks; save it as UTF-8 first"
            ) from None

    return fill_bytes


def decoded(data: bytes, name: str, given: str | None, declaration: Declaration) -> tuple[str, str]:
    """Returns a file's text and the name of its encoding."""
    head, path = data[:CHUNK_BYTES], Path(name)
    # An ASCII file fits any encoding, so `--encoding`, which may be meant for other files, must not
    # outrank the file's declaration. An escape byte shows ISO-2022, which only looks like ASCII.
    given = None if data.isascii() and b"\x1b" not in data else given
    given = given or declared_legacy_encoding(declaration(head), path)
    encoding = choose_encoding(head, given)
    text = "".join(decode_chunks(head, BytesIO(data[CHUNK_BYTES:]), path, given))
    if "\0" in text:
        raise InputError(f"{name}: is not text")
    return text, encoding


def _encoded(result: str, encoding: str, errors: str, text: str, data: bytes) -> bytes:
    """Encodes `result`, the filled form of `text`, which was decoded from `data`."""
    if text.encode(encoding, errors) == data or data.count(b"\n") != text.count("\n"):
        return result.encode(encoding, errors)
    # Some code pages encode a character in two ways, so an unchanged line keeps its own bytes.
    originals = dict(zip(text.split("\n"), data.split(b"\n"), strict=True))
    lines = result.split("\n")
    return b"\n".join(originals.get(line) or line.encode(encoding, errors) for line in lines)


def line_end(text: str) -> str:
    """The line end, LF or CRLF, that lines added to a file should have: that of its first line."""
    first = re.search(r"\r?\n", text)
    return first[0] if first else "\n"
