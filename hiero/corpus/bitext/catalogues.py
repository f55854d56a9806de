"""gettext catalogues, as written (PO) and as installed (MO)."""

import re
import struct
import tempfile
from collections.abc import Iterator
from pathlib import Path

import polib

from hiero.corpus.bitext.document import Document
from hiero.corpus.lines import split_lines
from hiero.corpus.reading import TextPair
from hiero.errors import InputError

MO_SIGNATURES = (b"\xde\x12\x04\x95", b"\x95\x04\x12\xde")

_CHARSET = rb"(?i)Content-Type:[^\n]*?charset=([\w.:-]+)"


def read_po(document: Document) -> Iterator[TextPair]:
    # polib gets a file, because it would break a string at every Unicode line separator.
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "catalogue")
        with copy.open("w", encoding="utf-8") as file:
            lines = split_lines(document.chunks(_CHARSET), document.path)
            file.writelines(_checked_lines(document, lines))
        try:
            catalogue = polib.pofile(str(copy), encoding="utf-8")
        except (OSError, ValueError, IndexError) as error:
            line = re.search(r"\(line (\d+)\)", str(error))
            where = f"{document.path}:{line[1]}" if line else document.path
            raise InputError(f"{where}: is not valid PO syntax") from None
    yield from _pairs(document, catalogue)


def _checked_lines(document: Document, lines: Iterator[str]) -> Iterator[str]:
    """polib takes a string's last character for its closing quote without looking."""
    for number, line in enumerate(lines, 1):
        line = line.strip()
        if line.startswith(("msg", '"')) and (line.count('"') < 2 or not line.endswith('"')):
            raise document.error(number, "is not valid PO syntax: a string is not closed")
        yield line + "\n"


def read_mo(document: Document) -> Iterator[TextPair]:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "catalogue")
        data = document.head + document.rest.read()
        copy.write_bytes(data)
        damaged = InputError(f"{document.path}: is damaged, or is not an MO file")
        if not data.endswith(b"\0"):  # The end of its last string.
            raise damaged
        try:
            catalogue = polib.mofile(str(copy))
        except (OSError, ValueError, struct.error):
            raise damaged from None
    yield from _pairs(document, catalogue)


def _pairs(document: Document, catalogue: polib.POFile | polib.MOFile) -> Iterator[TextPair]:
    language = catalogue.metadata.get("Language", "").strip()
    is_code = re.fullmatch(r"[a-z]{2,3}([-_@].+)?", language)
    reverse = document.is_reversed(None, language if is_code else None)
    for number, entry in enumerate(catalogue, 1):
        if entry.obsolete or not entry.msgid:
            continue
        forms = entry.msgstr_plural or {0: entry.msgstr}
        sides = [(entry.msgid, forms.get(0, ""))]
        if 1 in forms:
            sides.append((entry.msgid_plural, forms[1]))
        for source, target in sides:
            if (
                isinstance(entry, polib.POEntry) and entry.fuzzy
            ):  # A guess that no translator has confirmed.
                target = ""
            if reverse:
                source, target = target, source
            yield document.pair(source, target, getattr(entry, "linenum", None) or number)
