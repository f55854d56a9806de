"""Making sentence pairs of a table's rows, which may start with a title and a header."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

from hiero.corpus.inputs import TextPair
from hiero.corpus.lines import is_blank
from hiero.documents.document import Document, UnsuitedError
from hiero.documents.formats.tables.rows import Row

_HEADER_SEARCH_ROWS = 10
_CONTEXT_LABELS = ("context", "msgctxt")


def has_header(document: Document, rows: Iterable[Row]) -> bool:
    top = list(islice(_filled(rows), _HEADER_SEARCH_ROWS))
    first = _first_pair(top)
    try:
        return first is not None and _find_header(document, top, first)[0] is not None
    except UnsuitedError:
        return False


def table_pairs(
    document: Document, rows: Iterable[Row], *, is_delimited: bool = True
) -> Iterator[TextPair]:
    """Yields a pair for each row. A row of the wrong width is an error only if `is_delimited`."""
    rows = _filled(rows)
    top = list(islice(rows, _HEADER_SEARCH_ROWS))
    if not top:
        return
    first = _first_pair(top)
    if first is None:
        raise UnsuitedError(
            f"{document.path}:{top[0][0]}: "
            "expected a source and a target on each line, separated by a tab, a comma, "
            "a semicolon or |||; for one language a file, use --source and --target",
        )
    header, columns = _find_header(document, top, first)
    width = _width(top[first if header is None else header][1])
    source, target = _choose_columns(
        document, columns or _only_columns(top[first:]), top[first][0], width
    )
    labels = [] if header is None else [cell.strip().lower() for cell in top[header][1]]
    contexts = [at for at, label in enumerate(labels) if label in _CONTEXT_LABELS][:1]
    flags = [at for at, label in enumerate(labels) if label == "fuzzy"][:1]
    # OmegaT's glossaries have a comment as a third cell, on some lines only.
    has_comments = document.options.are_terms and header is None
    for line, cells in chain(top[first if header is None else header + 1 :], rows):
        # Extra cells come from an unquoted delimiter, unless the user chose among them.
        is_wide = _width(cells) > width + has_comments and not document.options.columns
        if is_delimited and (is_wide or len(cells) == 1):
            cause = f"has {len(cells)} cell{'s' * is_wide}, but the table has {width} columns"
            cause += "; --columns 1,2 ignores the others" * is_wide
            yield document.unreadable(line, cause, "\t".join(cells))
            continue
        cells += [""] * (max(source, target, *contexts, *flags) + 1 - len(cells))
        if any(cells[at].strip().lower() in ("true", "1", "yes") for at in flags):
            document.unconfirmed += not is_blank(cells[target])
            cells[target] = ""
            cells[source] *= not document.options.are_terms
        context = next((cells[at].strip() for at in contexts), "")
        yield replace(document.pair(cells[source], cells[target], line), context=context or None)


def _filled(rows: Iterable[Row]) -> Iterator[Row]:
    return (row for row in rows if _width(row[1]))


def _first_pair(top: list[Row]) -> int | None:
    """The index of the first row that has at least two cells. Rows above it are titles."""
    return next((index for index, (_, cells) in enumerate(top) if _width(cells) > 1), None)


def _width(cells: list[str]) -> int:
    """The number of cells, not counting the trailing empty ones with which spreadsheets pad."""
    return max((number for number, cell in enumerate(cells, 1) if not is_blank(cell)), default=0)


def _find_header(
    document: Document, top: list[Row], first: int
) -> tuple[int | None, tuple[int, int] | None]:
    """Returns the header's index in `top` and its (source, target) columns, or (None, None)."""
    from hiero.documents.formats.tables.headers import Headers

    names = document.options.columns
    if names and not all(map(_is_number, names)):
        source, target = (name.lower() for name in names)
        for index, (_, cells) in enumerate(top):
            labels = [cell.strip().lower() for cell in cells]
            if source in labels and target in labels:
                return index, (labels.index(source), labels.index(target))
        if names == document.options.direction:  # The header may spell the languages otherwise.
            for index, (_, cells) in enumerate(top):
                if columns := Headers(names).columns(cells, is_first=False):
                    return index, columns
        raise UnsuitedError(f"{document.path}: no header has the columns {source} and {target}")
    headers = Headers(document.options.languages)
    for index, (line, cells) in enumerate(top):
        # A title may hold the delimiter; an empty row then sets the table apart from it.
        is_first = index == first or (index == first + 1 and line > top[first][0] + 1)
        if columns := headers.columns(cells, is_first=is_first):
            return index, columns
    found = headers.languages(top[first][1])
    if found and document.options.languages and not names:
        wanted = " to ".join(document.options.languages)
        raise UnsuitedError(
            f"{document.path}: holds {' and '.join(found)}, not {wanted}; --columns 1,2 overrules"
        )
    return None, None


def _only_columns(rows: list[Row]) -> tuple[int, int] | None:
    """The two columns that have any text, or None if there are more or fewer."""
    used = sorted({at for _, cells in rows for at, cell in enumerate(cells) if not is_blank(cell)})
    return (used[0], used[1]) if len(used) == 2 else None


def _choose_columns(
    document: Document, labelled: tuple[int, int] | None, line: int, width: int
) -> tuple[int, int]:
    if document.options.columns and all(map(_is_number, document.options.columns)):
        source, target = map(int, document.options.columns)
        if not 1 <= min(source, target) <= max(source, target) <= width:
            raise document.error(line, f"--columns must be from 1 to {width}, this table's width")
        return source - 1, target - 1
    if labelled is None and width > 2 + document.options.are_terms:
        raise UnsuitedError(
            f"{document.path}:{line}: has {width} columns; choose two with --columns SOURCE,TARGET"
        )
    return labelled or (0, 1)


def _is_number(name: str) -> bool:
    return name.isdecimal() and len(name) < 10
