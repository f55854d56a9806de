"""One stream's bookkeeping, whatever carries its bytes and whoever answers it."""

import re
import time
from collections.abc import Callable
from typing import Protocol

from hiero.daemon.protocol.counters import Counters
from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.framing import LineBuffer
from hiero.daemon.protocol.requests import Envelope, Reply, Update

Report = Callable[[str], None]
"""Takes a one-line message for whoever runs the daemon."""

_HTTP_REQUEST = re.compile(rb"(GET|HEAD|POST|OPTIONS) /")


class Parser(Protocol):
    """Cuts a stream into lines or records, and reads each."""

    @property
    def jsonl(self) -> bool: ...
    def new_buffer(self) -> LineBuffer: ...
    def lines_in(self, line: bytes) -> int: ...
    def parse(self, number: int, line: bytes) -> Envelope: ...


class Session:
    """Parses and numbers one stream's lines, counts their replies and reports their failures."""

    def __init__(
        self, parser: Parser, counters: Counters, report: Report, browsers_can_connect: bool = False
    ) -> None:
        self.lines = parser.new_buffer()
        self.lost_lines = 0
        """How many lines failed in a stream whose replies cannot show errors."""
        self.lines_taken = self.lines_answered = self.updates = 0
        self.counters, self.report = counters, report
        self._parser = parser
        self._to_skip = 0
        self._updated_at = 0.0
        self._refuses_http = browsers_can_connect and parser.jsonl

    def skip(self, count: int, lost_lines: int) -> None:
        """Leaves out the first envelopes, which an earlier run has answered."""
        self._to_skip, self.lost_lines = count, lost_lines

    def next_envelope(self) -> Envelope | None:
        """Parses the next line. Returns None if no whole line is waiting."""
        while (line := self.lines.next_line()) is not None:
            number = self.lines_taken
            self.lines_taken += self._parser.lines_in(line)
            if self._refuses_http and number == 0 and _HTTP_REQUEST.match(line):
                # Any web page can post to this port, and its body would be read as requests.
                self.lines.discard()
                message = "this port speaks JSON Lines; for HTTP, see --http"
                return Envelope(0, "jsonl", RequestError("bad_json", message))
            envelope = self._parser.parse(number, line)
            if not self._to_skip:
                return envelope
            self._to_skip, self.lines_answered = self._to_skip - 1, number + 1
        return None

    def begin(self, envelope: Envelope) -> float:
        """Notes that a request is starting, and returns the time to pass to `finish`."""
        envelope.sent_at = max(self.lines.fed_at, self._updated_at)
        return self.counters.begin(envelope)

    def finish(self, envelope: Envelope, reply: Reply, began: float) -> None:
        self.counters.count(envelope, reply, began)
        line = envelope.number + 1
        self.lines_answered = max(self.lines_answered, line)
        if isinstance(envelope.action, Update):
            self.updates, self._updated_at = self.updates + 1, time.monotonic()
        if envelope.repaired:
            self.report(f"line {line}: warning: invalid UTF-8 was replaced")
        if reply.warning:
            self.report(f"line {line}: warning: left as it is: {reply.warning}")
        if reply.failure is not None and envelope.form != "jsonl":
            self.lost_lines += 1
            self.report(f"line {line}: {reply.failure}")
