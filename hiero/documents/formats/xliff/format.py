"""Declares the XLIFF format, and reads its pairs."""

from collections.abc import Iterator
from dataclasses import replace

from hiero.corpus.inputs import TextPair
from hiero.documents.document import Document, UnsuitedError
from hiero.documents.filling import Filling
from hiero.documents.format import Format
from hiero.documents.formats.xliff import former
from hiero.documents.formats.xliff.states import State
from hiero.documents.formats.xliff.units import read_units
from hiero.documents.text_files import text_filler
from hiero.documents.xml.elements import declared_encoding
from hiero.documents.xml.pairs import segment_pair


def _read(document: Document) -> Iterator[TextPair]:
    """In XLIFF 1 each `file` element has its own languages. Units in unwanted ones are skipped."""
    unsuited, has_suited = None, False
    for unit in read_units(document.chunks(declared_encoding), document.path):
        try:
            reverse = document.is_reversed(*unit.languages)
        except UnsuitedError as error:
            unsuited = unsuited or error
            continue
        has_suited = True
        for segment in unit.segments:
            target = segment.target
            if target and segment.state < State.CONFIRMED:
                document.unconfirmed += bool(target.content)
                target = None
            sides = (target, segment.source) if reverse else (segment.source, target)
            pair = segment_pair(document, sides, unit.original_data, segment.holder.line)
            yield replace(pair, context=unit.context)
    if unsuited and not has_suited:
        raise unsuited


def _fill(text: str, filling: Filling) -> str:
    # The import is deferred because `xml.sax.saxutils` brings in `urllib`, which is slow to load.
    from hiero.documents.formats.xliff.filling import fill_xliff

    return fill_xliff(text, filling)


XLIFF = Format(
    name="xliff",
    label="XLIFF",
    suffixes=(".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff"),
    possible_suffixes=(".xml",),
    recognizes=lambda head: head.xml_root == "xliff",
    read=_read,
    read_formerly=former.read_xliff,
    fill=text_filler(_fill, declared_encoding, has_references=True),
    has_entries=True,
    target_keyword=b"target",
)
