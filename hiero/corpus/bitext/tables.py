"""TSV and CSV files, with or without a header and a title above it."""

from collections.abc import Iterator
from itertools import chain, islice

from hiero.corpus.bitext.document import Document
from hiero.corpus.bitext.rows import Row, read_rows
from hiero.corpus.lines import is_blank
from hiero.corpus.reading import TextPair
from hiero.errors import InputError

_HEADER_SEARCH_ROWS = 10


def read_table(document: Document) -> Iterator[TextPair]:
    rows = (row for row in read_rows(document) if _width(row[1]))
    top = list(islice(rows, _HEADER_SEARCH_ROWS))
    if not top:
        return
    first = next((index for index, (_, cells) in enumerate(top) if _width(cells) > 1), None)
    if first is None:
        raise document.error(
            top[0][0],
            "expected a source and a target on each line, separated by a tab, a comma, "
            "a semicolon or |||; for one language a file, use --source and --target",
        )
    header, columns = _find_header(document, top, first)
    width = _width(top[first if header is None else header][1])
    source, target = _choose_columns(document, columns, top[first][0], width)
    for line, cells in chain(top[first if header is None else header + 1 :], rows):
        # Extra cells come from an unquoted delimiter, unless the user chose among them.
        if _width(cells) > width and not document.columns:
            raise document.error(line, f"has {len(cells)} cells, but the table has {width} columns")
        if len(cells) == 1:
            raise document.error(line, f"has 1 cell, but the table has {width} columns")
        cells += [""] * (max(source, target) + 1 - len(cells))
        yield document.pair(cells[source], cells[target], line)


def _width(cells: list[str]) -> int:
    """Spreadsheets pad rows with empty cells; those do not count."""
    return max((number for number, cell in enumerate(cells, 1) if not is_blank(cell)), default=0)


def _find_header(
    document: Document, top: list[Row], first: int
) -> tuple[int | None, tuple[int, int] | None]:
    """The header's place in `top`, and the source's and the target's column by its labels."""
    if document.columns and not all(map(_is_number, document.columns)):
        source, target = (name.lower() for name in document.columns)
        for index, (_, cells) in enumerate(top):
            labels = [cell.strip().lower() for cell in cells]
            if source in labels and target in labels:
                return index, (labels.index(source), labels.index(target))
        raise InputError(f"{document.path}: no header has the columns {source} and {target}")
    from hiero.corpus.bitext.headers import Headers

    headers = Headers(document.languages)
    for index, (line, cells) in enumerate(top):
        # A title may hold the delimiter; an empty row then sets the table apart from it.
        is_first = index == first or (index == first + 1 and line > top[first][0] + 1)
        if columns := headers.columns(cells, is_first=is_first):
            return index, columns
    return None, None


def _choose_columns(
    document: Document, labelled: tuple[int, int] | None, line: int, width: int
) -> tuple[int, int]:
    if document.columns and all(map(_is_number, document.columns)):
        source, target = map(int, document.columns)
        if not 1 <= min(source, target) <= max(source, target) <= width:
            raise document.error(line, f"--columns must be from 1 to {width}, this table's width")
        return source - 1, target - 1
    if labelled is None and width > 2:
        raise document.error(line, f"has {width} columns; choose two with --columns SOURCE,TARGET")
    return labelled or (0, 1)


def _is_number(name: str) -> bool:
    return name.isdecimal() and len(name) < 10
