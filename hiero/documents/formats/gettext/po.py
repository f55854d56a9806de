"""Declares the PO format, which includes POT templates."""

from hiero.documents.format import Format
from hiero.documents.formats.gettext import former
from hiero.documents.formats.gettext.filling import fill_catalogue
from hiero.documents.formats.gettext.pairs import catalogue_pairs, po_messages
from hiero.documents.formats.gettext.po_syntax import declared_charset, is_catalogue
from hiero.documents.text_files import text_filler


def _output_name(name: str) -> str:
    """A filled template is a catalogue, so `.pot` becomes `.po`."""
    return name[:-1] if name.lower().endswith(".pot") else name


PO = Format(
    name="po",
    label="PO",
    suffixes=(".po", ".pot"),
    recognizes=lambda head: is_catalogue(head.text),
    read=lambda document: catalogue_pairs(document, po_messages(document)),
    read_formerly=former.read_po,
    fill=text_filler(fill_catalogue, declared_charset),
    has_entries=True,
    output_name=_output_name,
    target_keyword=b"msgstr",
)
