"""Reading an Excel workbook with openpyxl. Each visible sheet is a table."""

import datetime
import warnings
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO

import openpyxl
from openpyxl.utils.escape import unescape

from hiero.corpus.inputs import TextPair
from hiero.documents.document import Document
from hiero.documents.formats.tables.pairs import has_header, table_pairs
from hiero.documents.formats.tables.rows import Row
from hiero.errors import InputError

_MAX_ROWS = 1 << 20
"""Excel's limit on the rows of a sheet."""


def read_sheets(
    document: Document, file: BinaryIO, report: Callable[[str], None]
) -> Iterator[tuple[Document, Iterator[TextPair]]]:
    """Yields each sheet with its pairs. If any sheet has a header, those without are skipped."""
    with _guarded(document.path):
        book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
    with closing(book):
        sheets = [
            (replace(document, path=Path(f"{document.path}[{sheet.title}]")), sheet)
            for sheet in book.worksheets
        ]
        shown = [(part, sheet) for part, sheet in sheets if sheet.sheet_state == "visible"]
        headed = [sheet for part, sheet in shown if has_header(part, _rows(part.path, sheet))]
        for part, sheet in sheets:
            part.is_named &= len(headed or shown) == 1
            if sheet.sheet_state != "visible":
                report(f"Skipped {part.path}: is hidden")
            elif headed and sheet not in headed:
                report(f"Skipped {part.path}: has no header like that of {headed[0].title}")
            else:
                yield part, table_pairs(part, _rows(part.path, sheet), is_delimited=False)


def _rows(path: Path, sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs declare a size of one cell.
    rows = enumerate(islice(sheet.iter_rows(), _MAX_ROWS), 1)
    while True:
        with _guarded(path):
            batch = [(number, list(map(_text, row))) for number, row in islice(rows, 256)]
        if not batch:
            return
        yield from batch


def _text(cell: Any) -> str:
    value = cell.value
    if value is None or cell.data_type == "e":  # An error, such as #N/A.
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    # An emoji may be escaped as two surrogates.
    return unescape(str(value)).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


@contextmanager
def _guarded(path: Path) -> Iterator[None]:
    """Silences openpyxl's warnings about features that we do not read, and turns the many
    exceptions that it raises for a damaged file into an `InputError`."""
    with warnings.catch_warnings(action="ignore"):
        try:
            yield
        except MemoryError:
            raise
        except Exception:
            raise InputError(f"{path}: is damaged, or is not a workbook") from None
