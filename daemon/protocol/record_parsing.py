"""Turns each record of one stream into an envelope. No record is ever read as a request."""

from hiero.daemon.protocol.errors import PassThrough
from hiero.daemon.protocol.framing import LineBuffer
from hiero.daemon.protocol.limits import MAX_LINE_BYTES
from hiero.daemon.protocol.records.columns import Columns
from hiero.daemon.protocol.records.framing import RecordBuffer
from hiero.daemon.protocol.records.selection import Selection
from hiero.daemon.protocol.requests import Envelope, Rewrite
from hiero.translation.request import Request


class RecordParser:
    """A `Parser`."""

    jsonl = False

    def __init__(
        self, selection: Selection, defaults: Request, then: int | None, has_header: bool
    ) -> None:
        """`then` is the number of a model that translates the first model's output."""
        self._selection, self._action, self._then = selection, Rewrite(selection, defaults), then
        self._skips_next = has_header

    def new_buffer(self) -> LineBuffer:
        return RecordBuffer(self._selection if isinstance(self._selection, Columns) else None)

    def lines_in(self, line: bytes) -> int:
        return line.count(b"\n")

    def parse(self, number: int, line: bytes) -> Envelope:
        action: Rewrite | PassThrough = self._action
        if self._skips_next:
            action = PassThrough()
        elif len(line) > MAX_LINE_BYTES:
            action = PassThrough(f"the line is longer than {MAX_LINE_BYTES >> 20} MiB")
        self._skips_next = not line.endswith(b"\n")  # The rest of a long line follows.
        return Envelope(number, "record", action, then=self._then, record=line)
