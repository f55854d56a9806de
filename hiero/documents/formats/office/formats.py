"""Declares the formats of word processors. Their code is imported when it is first needed."""

from hiero.documents.filling import Filling
from hiero.documents.format import Format


def _fill_word(data: bytes, filling: Filling) -> bytes:
    from hiero.documents.formats.office.parts import fill_archive
    from hiero.documents.formats.office.word import WordPart

    return fill_archive(data, filling, WordPart)


def _fill_opendocument(data: bytes, filling: Filling) -> bytes:
    from hiero.documents.formats.office.opendocument import OpenDocumentPart
    from hiero.documents.formats.office.parts import fill_archive

    return fill_archive(data, filling, OpenDocumentPart)


WORD = Format(name="docx", label="Word", suffixes=(".docx",), fill=_fill_word)
OPENDOCUMENT = Format(name="odt", label="OpenDocument", suffixes=(".odt",), fill=_fill_opendocument)
