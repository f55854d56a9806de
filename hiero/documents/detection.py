"""Telling one kind of two-sided file from another."""

from collections.abc import Callable, Iterator

from hiero.corpus.inputs import TextPair
from hiero.corpus.lines import is_blank
from hiero.corpus.streams import plain_suffix
from hiero.documents import former
from hiero.documents.document import Document
from hiero.documents.formats.bars import SEPARATOR, read_bars
from hiero.documents.formats.gettext import mo, po
from hiero.documents.formats.gettext.pairs import read_mo, read_po
from hiero.documents.formats.tables.pairs import read_table
from hiero.documents.formats.tmx import read_tmx, read_xliff
from hiero.documents.formats.xliff import units as xliff
from hiero.documents.xml.elements import root_name
from hiero.errors import InputError

Reader = Callable[[Document], Iterator[TextPair]]

FORMER_READERS: dict[Reader, Reader] = {
    read_po: former.read_po,
    read_mo: former.read_mo,
    read_tmx: former.read_tmx,
    read_xliff: former.read_xliff,
}

_BY_SUFFIX: dict[str, Reader] = {
    ".tmx": read_tmx,
    **dict.fromkeys(xliff.SUFFIXES, read_xliff),
    **dict.fromkeys(po.SUFFIXES, read_po),
    ".mo": read_mo,
    ".csv": read_table,
    ".tsv": read_table,
}
_BY_ROOT: dict[str, Reader] = {"tmx": read_tmx, "xliff": read_xliff}
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_PLAIN_SUFFIXES = (".txt", ".tab", ".utf8")


def named_reader(document: Document, *, may_be_plain: bool = False) -> Reader:
    """For a file that a user named. With `may_be_plain`, one that is not clearly two-sided is
    read as target sentences, one a line."""
    if document.head.startswith(_OLD_WORKBOOK):
        raise InputError(
            f"{document.path}: is an old or password-protected Office file; save it as .xlsx or CSV"
        )
    if reader := _evident_reader(document):
        return reader
    if document.wanted.columns:
        return read_table
    lines = _first_lines(document)
    if may_be_plain:
        return read_bars if _is_barred(lines) else _read_targets
    return read_bars if 2 * sum("|||" in line for line in lines) >= len(lines) else read_table


def found_reader(document: Document) -> Reader | None:
    """For a file in a folder or an archive, which must show beyond doubt that it holds pairs."""
    suffix = plain_suffix(document.path)
    if suffix in _BY_SUFFIX or suffix in (".xml", ".gmo"):
        return _evident_reader(document)
    lines = _first_lines(document)
    if _is_barred(lines):
        return read_bars
    is_tabbed = len(lines) > 1 and all("\t" in line.strip() for line in lines)
    return read_table if is_tabbed and suffix in _PLAIN_SUFFIXES else None


def _evident_reader(document: Document) -> Reader | None:
    if document.head[:4] in mo.SIGNATURES:
        return read_mo
    preview = document.preview()
    if reader := _BY_ROOT.get(root_name(preview)):
        return reader
    return read_po if po.is_catalogue(preview) else _BY_SUFFIX.get(plain_suffix(document.path))


def _first_lines(document: Document) -> list[str]:
    return [line for line in document.preview().split("\n")[:20] if not is_blank(line)]


def _is_barred(lines: list[str]) -> bool:
    return len(lines) > 1 and all(map(SEPARATOR.search, lines))


def _read_targets(document: Document) -> Iterator[TextPair]:
    for number, line in enumerate(document.lines(), 1):
        yield TextPair("", (line,), (), f"{document.path}:{number}")
