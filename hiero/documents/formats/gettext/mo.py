"""Declares the MO format, which `msgfmt` compiles from PO."""

from collections.abc import Collection, Iterator
from pathlib import Path

from hiero.corpus.inputs import TextPair
from hiero.documents.document import Document
from hiero.documents.format import Format
from hiero.documents.formats.gettext import former
from hiero.documents.formats.gettext.mo_syntax import SIGNATURES, read_messages
from hiero.documents.formats.gettext.pairs import catalogue_pairs


def _read(document: Document) -> Iterator[TextPair]:
    data = document.head + document.rest.read()
    return catalogue_pairs(document, read_messages(data, document.path, document.options.encoding))


def _reason_to_skip(path: Path, paths: Collection[Path]) -> str | None:
    is_copy = path.suffix in (".mo", ".gmo") and path.with_suffix(".po") in paths
    return "is compiled from the PO file beside it" if is_copy else None


MO = Format(
    name="mo",
    label="MO",
    suffixes=(".mo",),
    possible_suffixes=(".gmo",),
    recognizes=lambda head: head.data[:4] in SIGNATURES,
    read=_read,
    read_formerly=former.read_mo,
    reason_to_skip=_reason_to_skip,
)
