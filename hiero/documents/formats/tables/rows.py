"""The rows of a table, whichever delimiter and quoting it was saved with."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from hiero.corpus.inputs import TextPair
from hiero.corpus.lines import is_blank, split_lines, split_words
from hiero.documents.document import Document

Row = tuple[int, list[str]]
"""The line on which a row starts, and its cells."""

_SAMPLE_LINES = 200
_QUOTED_CELL = re.compile(r'"(?:[^"]|"")*+"')


def read_rows(document: Document) -> Iterator[Row]:
    chunks = document.chunks()
    if "\n" not in document.preview():  # Some spreadsheets still end their rows with CR.
        chunks = (chunk.replace("\r", "\n") for chunk in chunks)
    lines = (line.replace("\r", " ") for line in split_lines(chunks, document.path))
    sample = list(islice(lines, _SAMPLE_LINES))
    if sample and (hint := re.fullmatch(r'"?sep=(.)"?[,;\t]*', sample[0])):
        sample[0], delimiter = "", hint[1]
    else:
        delimiter = max("\t;,", key=lambda candidate: _regularity(sample, candidate))
    is_quoted = delimiter != "\t" or _tabs_are_quoted(sample)
    rows = _split(chain(sample, lines), delimiter, is_quoted)
    line = 1
    try:
        for last_line, cells in rows:
            yield line, cells
            line = last_line + 1
    except csv.Error as error:
        cause = str(error).replace("\t", "\\t")
        raise document.error(
            line, f"cannot be split into cells; check its quotes ({cause})"
        ) from None


def _split(lines: Iterable[str], delimiter: str, is_quoted: bool) -> Iterator[Row]:
    """Yields each row's cells with the number of its last line, rather than its first."""
    if is_quoted:
        ended = (line + "\n" for line in lines)
        reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True, strict=True)
        return ((reader.line_num, cells) for cells in reader)
    return enumerate(([*map(_unquoted, line.split(delimiter))] for line in lines), 1)


def _unquoted(cell: str) -> str:
    """Unquotes a cell with doubled quotes, which prove quoting even if the sample showed none."""
    if '""' in cell[1:-1] and _QUOTED_CELL.fullmatch(cell):
        return cell[1:-1].replace('""', '"')
    return cell


def _regularity(sample: list[str], delimiter: str) -> tuple[int, int]:
    """Scores a delimiter by how many rows it splits into the same number of cells. A tie goes to
    the delimiter that gives fewer cells, since sentences are full of commas."""
    widths: Counter[int] = Counter()
    for line in sample:
        if delimiter != "\t":
            line = _QUOTED_CELL.sub("x", line)
        if delimiter in line:
            widths[line.count(delimiter) + 1] += 1
    width, rows = widths.most_common(1)[0] if widths else (0, 0)
    # Prose holds no tabs, so they need be only half as regular.
    return (2 * rows, 0) if delimiter == "\t" else (rows, -width)


def _tabs_are_quoted(sample: list[str]) -> bool:
    """Whether quotes in a tab-separated file enclose cells. In most corpora they are just text.

    Every quote in the sample must belong to a quoted cell, and either all cells are quoted or all
    the quoted cells need to be.
    """
    text = "\n".join(sample)
    cell = re.compile(rf"(?<![^\t\n]){_QUOTED_CELL.pattern}(?![^\t\n])")
    quoted, rest = cell.findall(text), cell.sub("", text)
    if not quoted or '"' in rest:
        return False
    return is_blank(rest) or all(re.search('[",;\t\n]', item[1:-1]) for item in quoted)


def write_tsv(pairs: Iterable[TextPair]) -> Iterator[str]:
    """A line for each pair. Tabs and line breaks become spaces, as they do in reading."""

    def cell(text: str) -> str:
        text = " ".join(split_words(text))
        # Only a text that looks like a quoted cell is quoted, as most readers expect no quoting.
        return '"' + text.replace('"', '""') + '"' if _QUOTED_CELL.fullmatch(text) else text

    return (f"{cell(pair.source)}\t{cell(pair.targets[0])}\n" for pair in pairs)
