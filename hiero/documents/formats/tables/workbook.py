"""Declares the format of Excel workbooks."""

from collections.abc import Callable
from typing import BinaryIO

from hiero.corpus.archives import UnpackingBudget
from hiero.documents.document import Document
from hiero.documents.format import Format, Parts, ZipReader

MAX_WORKBOOK_BYTES = 256 << 20
"""The limit on the unpacked size. It is below an archive's, since strings are held in memory."""


def _read(document: Document, file: BinaryIO, size: int, report: Callable[[str], None]) -> Parts:
    from hiero.documents.formats.tables.sheets import read_sheets  # openpyxl is slow to import.

    UnpackingBudget(document.path, MAX_WORKBOOK_BYTES).spend(size)
    return read_sheets(document, file, report)


WORKBOOK = Format(
    name="xlsx",
    label="XLSX",
    suffixes=(".xlsx", ".xlsm"),
    read_zip=ZipReader("xl/workbook.xml", _read),
)
