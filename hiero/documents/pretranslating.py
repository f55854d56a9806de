"""Pretranslating one file's bytes, given something that translates text."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from io import BytesIO
from pathlib import Path

from hiero.corpus.decoding import choose_encoding, declared, decode_chunks
from hiero.corpus.streams import CHUNK_BYTES
from hiero.documents.document import Declaration
from hiero.documents.filling import Filling, Translate
from hiero.documents.formats.gettext import po
from hiero.documents.formats.gettext.filling import fill_catalogue
from hiero.documents.formats.subtitles import fill_subtitles
from hiero.documents.formats.xliff import units as xliff
from hiero.documents.formats.xliff.filling import fill_xliff
from hiero.documents.prose import fill_prose, html_charset
from hiero.documents.xml.elements import declared_encoding, root_name
from hiero.errors import InputError
from hiero.settings import TextFormat

Request = tuple[str, TextFormat]


@dataclass(frozen=True)
class Kind:
    suffixes: tuple[str, ...]
    fill: Callable[[str, Filling], str]
    declaration: Declaration = lambda _: None
    has_references: bool = False
    """Whether `&#8222;` can stand for a character that the file's encoding lacks."""


KINDS = {
    "po": Kind(po.SUFFIXES, fill_catalogue, po.declared_charset),
    "xliff": Kind(xliff.SUFFIXES, fill_xliff, declared_encoding, has_references=True),
    "html": Kind(
        (".html", ".htm", ".xhtml"),
        partial(fill_prose, format="html"),
        html_charset,
        has_references=True,
    ),
    "markdown": Kind(
        (".md", ".markdown"), partial(fill_prose, format="markdown"), has_references=True
    ),
    "srt": Kind((".srt", ".vtt"), fill_subtitles),
    "text": Kind((".txt", ".text"), partial(fill_prose, format="text")),
}
SUFFIXES = {suffix: name for name, kind in KINDS.items() for suffix in kind.suffixes}


@dataclass(frozen=True)
class Reading:
    """How to take a file, where it does not say so itself."""

    kind: str | None = None
    encoding: str | None = None
    is_named: bool = True
    """False for a file that was found in a folder."""


_AS_IT_SAYS = Reading()


@dataclass(frozen=True)
class Pretranslated:
    data: bytes
    filled: int
    """Messages, segments, cues or sections."""
    kept: int
    """Those that had a translation already, or may not be changed."""
    notes: tuple[str, ...]


def pretranslate(
    name: str,
    data: bytes,
    translate: Translate,
    languages: tuple[str, str] | None,
    reading: Reading = _AS_IT_SAYS,
) -> Pretranslated:
    """Every byte but those of the new translations and their marks stays as it is."""
    path = Path(name)
    kind = KINDS[reading.kind or kind_of(name, data)]
    head = data[:CHUNK_BYTES]
    # ASCII fits any encoding, so one that was given for other files must not outrank its own.
    given = None if data.isascii() and b"\x1b" not in data else reading.encoding
    given = given or declared(kind.declaration(head), path)
    encoding = choose_encoding(head, given)
    text = "".join(decode_chunks(head, BytesIO(data[CHUNK_BYTES:]), path, given))
    if "\0" in text:
        raise InputError(f"{name}: is not text")
    body = text.lstrip("\ufeff")
    filling = Filling(path, translate, languages, encoding, reading.is_named)
    result = text.removesuffix(body) + kind.fill(body, filling)
    try:
        written = _encoded(result, encoding, kind, text, data)
    except UnicodeEncodeError as error:
        raise InputError(
            f"{name}: its translation has {error.object[error.start]!r}, which {encoding} lacks; "
            "save it as UTF-8 first"
        ) from None
    return Pretranslated(written, filling.filled, filling.kept, tuple(filling.notes))


def requests(
    name: str, data: bytes, languages: tuple[str, str] | None, reading: Reading = _AS_IT_SAYS
) -> list[Request]:
    """What `pretranslate` will ask for, each once, for those who would translate it beforehand.
    Only if a translation loses an inline code does it ask for more."""
    asked: dict[Request, None] = {}

    def record(text: str, format: TextFormat) -> str:
        asked[text, format] = None
        return text

    pretranslate(name, data, record, languages, reading)
    return list(asked)


def kind_of(name: str, data: bytes) -> str:
    """By its suffix, or else by its content. A name without a suffix is that of plain text."""
    suffix = Path(name).suffix.lower()
    if suffix in SUFFIXES:
        return SUFFIXES[suffix]
    head = data[:CHUNK_BYTES]
    start = head.decode(choose_encoding(head, None), "replace").lstrip("\ufeff")
    kind = "po" if po.is_catalogue(start) else root_name(start).lower()
    if kind in ("po", "xliff", "html"):
        return kind
    if suffix:
        raise InputError(f"{name}: is not a PO, XLIFF, HTML, Markdown, SRT or text file")
    return "text"


def output_name(name: str) -> str:
    """A template that has been filled is a catalogue."""
    return name[:-1] if name.lower().endswith(".pot") else name


def _encoded(result: str, encoding: str, kind: Kind, text: str, data: bytes) -> bytes:
    errors = "xmlcharrefreplace" if kind.has_references else "strict"
    if text.encode(encoding, errors) == data or data.count(b"\n") != text.count("\n"):
        return result.encode(encoding, errors)
    # Some code pages have two spellings of a character, so an unchanged line keeps its own.
    spellings = dict(zip(text.split("\n"), data.split(b"\n"), strict=True))
    lines = result.split("\n")
    return b"\n".join(spellings.get(line) or line.encode(encoding, errors) for line in lines)
