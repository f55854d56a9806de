"""Telling one kind of two-sided file from another."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from hiero.corpus.bitext.bars import SEPARATOR, read_bars
from hiero.corpus.bitext.catalogues import MO_SIGNATURES, read_mo, read_po
from hiero.corpus.bitext.document import Document
from hiero.corpus.bitext.memories import read_tmx, read_xliff
from hiero.corpus.bitext.tables import read_table
from hiero.corpus.lines import is_blank, open_binary
from hiero.corpus.reading import CorpusFiles, TextPair
from hiero.corpus.streams import CHUNK_BYTES, COMPRESSION_SIGNATURES
from hiero.errors import InputError

Reader = Callable[[Document], Iterator[TextPair]]

_BY_SUFFIX: dict[str, Reader] = {
    ".tmx": read_tmx,
    ".xlf": read_xliff,
    ".xliff": read_xliff,
    ".sdlxliff": read_xliff,
    ".po": read_po,
    ".mo": read_mo,
    ".csv": read_table,
    ".tsv": read_table,
}


def read_bitext(
    path: Path, files: CorpusFiles, languages: tuple[str, str] | None, *, may_be_plain: bool = False
) -> Iterator[TextPair]:
    """The pairs in a file. With `may_be_plain`, a file that is not clearly two-sided is read as
    target sentences, one a line."""
    with open_binary(path) as file:
        head = file.read(CHUNK_BYTES)
        document = Document(path, head, file, files.encoding, files.columns, languages)
        yield from (_evident_reader(document) or _likely_reader(document, may_be_plain))(document)


def _evident_reader(document: Document) -> Reader | None:
    if document.head.startswith(b"PK\x03\x04"):
        raise InputError(
            f"{document.path}: is a workbook or zip archive; save it as CSV or unpack it"
        )
    if document.head.startswith(MO_SIGNATURES):
        return read_mo
    preview = document.preview().lstrip()
    if preview.startswith("<") and (root := re.search(r"<(?:\w+:)?(tmx|xliff)[\s>]", preview)):
        return read_tmx if root[1] == "tmx" else read_xliff
    if preview.startswith(("#", "msg")) and re.search(r'^msgstr(\[0\])? +"', preview, re.MULTILINE):
        return read_po
    path = document.path
    if path.suffix.lower() in COMPRESSION_SIGNATURES:
        path = path.with_suffix("")
    return _BY_SUFFIX.get(path.suffix.lower())


def _likely_reader(document: Document, may_be_plain: bool) -> Reader:
    if document.columns:
        return read_table
    lines = [line for line in document.preview().split("\n")[:20] if not is_blank(line)]
    if may_be_plain:
        is_barred = len(lines) > 1 and all(map(SEPARATOR.search, lines))
        return read_bars if is_barred else _read_targets
    return read_bars if 2 * sum("|||" in line for line in lines) >= len(lines) else read_table


def _read_targets(document: Document) -> Iterator[TextPair]:
    for number, line in enumerate(document.lines(), 1):
        yield TextPair("", (line,), (), f"{document.path}:{number}")
