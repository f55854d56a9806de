"""Cuts a stream of bytes into records, and drops none of its bytes."""

from hiero.daemon.protocol.framing import LineBuffer
from hiero.daemon.protocol.limits import MAX_LINE_BYTES, MAX_RECORD_LINES
from hiero.daemon.protocol.records.columns import Columns


class RecordBuffer(LineBuffer):
    """A record is a line with its ending, or the lines that a quoted cell of CSV spans."""

    def __init__(self, columns: Columns | None) -> None:
        super().__init__()
        self._columns = columns
        self._is_in_long_line = False

    def end(self) -> None:
        self.ended = True

    def next_line(self) -> bytes | None:
        """The next record, or None if none is whole yet. A line over the limit comes in pieces."""
        end = self._line_end(self._searched)
        if end is None:
            self._searched = end = len(self._data)
            if end <= MAX_LINE_BYTES:
                return None
        elif self._columns and not self._is_in_long_line and end <= MAX_LINE_BYTES:
            end = self._record_end(self._columns, end)
        if not end:
            return None
        record = bytes(self._data[:end])
        del self._data[:end]
        self._searched, self._is_in_long_line = 0, not record.endswith(b"\n")
        return record

    def _line_end(self, start: int) -> int | None:
        return self._data.find(b"\n", start) + 1 or (len(self._data) if self.ended else None)

    def _record_end(self, columns: Columns, first_end: int) -> int | None:
        """A quote that is never rightly closed takes no line but its own."""
        line, end = self._text(0, first_end).removeprefix("\ufeff"), first_end
        for _ in range(MAX_RECORD_LINES):
            if not ('"' in line and columns.leaves_quote_open(line)):
                return end if end == first_end or columns.cells(line) else first_end
            if (following := self._line_end(end)) is None:
                return None if len(self._data) <= MAX_LINE_BYTES else first_end
            if following == end or following > MAX_LINE_BYTES:
                break
            line, end = f'"{self._text(end, following)}', following
        return first_end

    def _text(self, start: int, end: int) -> str:
        return self._data[start:end].decode(errors="replace").removesuffix("\n").removesuffix("\r")
