"""One stream's bookkeeping, whatever carries its bytes and whoever answers it."""

import time
from collections.abc import Callable

from hiero.daemon.counters import Counters
from hiero.daemon.framing import LineBuffer
from hiero.daemon.parsing import RequestParser
from hiero.daemon.requests import Reply, Request, Stats

Report = Callable[[str], None]
"""Takes a one-line message for whoever runs the daemon."""


class Session:
    def __init__(self, parser: RequestParser, counters: Counters, report: Report) -> None:
        self.lines = LineBuffer()
        self.lost_lines = 0
        """Failures that the form of the stream had no way to show."""
        self._parser = parser
        self._counters = counters
        self._report = report
        self._taken = 0

    def next_request(self) -> Request | None:
        line = self.lines.next_line()
        if line is None:
            return None
        self._taken += 1
        return self._parser.parse(self._taken - 1, line)

    def begin(self, request: Request) -> float:
        """Called when a request's turn has come. Gives the time to pass to `finish`."""
        if isinstance(request.action, Stats):
            request.action.counters = self._counters.snapshot()
        return time.monotonic()

    def finish(self, request: Request, reply: Reply, began: float) -> None:
        self._counters.count(request, reply, time.monotonic() - began)
        if request.repaired:
            self._report(f"line {request.number + 1}: warning: invalid UTF-8 was replaced")
        if reply.failure is not None and request.form != "jsonl":
            self.lost_lines += 1
            self._report(f"line {request.number + 1}: {reply.failure}")
