"""Translates columns of tab-separated or CSV records, and leaves the other cells as written."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

from hiero.daemon.protocol.errors import PassThrough
from hiero.daemon.protocol.framing import on_one_line
from hiero.daemon.protocol.records.selection import Edit, Translate

_INSIDE_QUOTES = r'(?:[^"]++|"")*+'
_QUOTED = re.compile(rf' *"({_INSIDE_QUOTES})" *')


@dataclass(frozen=True)
class Columns:
    numbers: Collection[int]
    """Counted from one."""
    delimiter: str

    @property
    def is_csv(self) -> bool:
        """In CSV a quoted cell may hold delimiters and line breaks. Between tabs it may not."""
        return self.delimiter != "\t"

    def edits(self, record: str, translate: Translate) -> Iterator[Edit]:
        cells = self.cells(record)
        if cells is None:
            raise PassThrough("a quoted cell is not closed, or text follows its closing quote")
        for number, (start, end) in enumerate(cells, 1):
            if number not in self.numbers:
                continue
            if quoted := _QUOTED.fullmatch(record, start, end):
                text = self._fitted(translate(quoted[1].replace('""', '"')))
                yield Edit(*quoted.span(1), text.replace('"', '""'))
            elif (text := translate(record[start:end])) != record[start:end]:
                needs_quotes = self.is_csv and not {self.delimiter, *'"\r\n'}.isdisjoint(text)
                escaped = text.replace('"', '""')
                yield Edit(start, end, f'"{escaped}"' if needs_quotes else self._fitted(text))

    def cells(self, record: str) -> list[tuple[int, int]] | None:
        """The spans of the cells, or None if the record is malformed."""
        spans, at = [], 0
        while cell := self._cell.match(record, at):
            spans.append(cell.span(1))
            if cell.end(1) == len(record):
                return spans
            at = cell.end()
        return None

    def leaves_quote_open(self, text: str) -> bool:
        """Whether this start of a record ends inside a quoted cell."""
        return self.is_csv and self.cells(text) is None and self.cells(f'{text}"') is not None

    @cached_property
    def _cell(self) -> re.Pattern[str]:
        mark = re.escape(self.delimiter)
        padding = "" if self.delimiter == " " else " *"
        quoted, plain = rf'{padding}"{_INSIDE_QUOTES}"{padding}', rf"[^{mark}]*+"
        cell = rf'{quoted}|(?!{padding}"){plain}' if self.is_csv else plain
        return re.compile(rf"({cell})(?:{mark}|\Z)")

    def _fitted(self, text: str) -> str:
        return text if self.is_csv else on_one_line(text).replace("\t", " ")
