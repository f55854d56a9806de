"""One stream's bookkeeping, whatever carries its bytes and whoever answers it."""

import re
from collections.abc import Callable

from hiero.daemon.protocol.counters import Counters
from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.framing import LineBuffer
from hiero.daemon.protocol.parsing import RequestParser
from hiero.daemon.protocol.requests import Envelope, Reply

Report = Callable[[str], None]
"""Takes a one-line message for whoever runs the daemon."""

_HTTP_REQUEST = re.compile(rb"(GET|HEAD|POST|OPTIONS) /")


class Session:
    """Parses and numbers one stream's lines, counts their replies and reports their failures."""

    def __init__(
        self,
        parser: RequestParser,
        counters: Counters,
        report: Report,
        browsers_can_connect: bool = False,
    ) -> None:
        self.lines = LineBuffer()
        self.lost_lines = 0
        """How many lines failed in a text or n-best stream, whose replies cannot show errors."""
        self._parser = parser
        self._counters = counters
        self._report = report
        self._taken = 0
        self._refuses_http = browsers_can_connect and parser.jsonl

    def next_envelope(self) -> Envelope | None:
        """Parses the next line. Returns None if no whole line is waiting."""
        line = self.lines.next_line()
        if line is None:
            return None
        self._taken += 1
        if self._refuses_http and self._taken == 1 and _HTTP_REQUEST.match(line):
            # Any web page can post to this port, and the post's body would be read as requests.
            self.lines.discard()
            refusal = RequestError("bad_json", "this port speaks JSON Lines; for HTTP, see --http")
            return Envelope(0, "jsonl", refusal)
        return self._parser.parse(self._taken - 1, line)

    def begin(self, envelope: Envelope) -> float:
        """Notes that a request is starting, and returns the time to pass to `finish`."""
        return self._counters.begin(envelope)

    def finish(self, envelope: Envelope, reply: Reply, began: float) -> None:
        self._counters.count(envelope, reply, began)
        if envelope.repaired:
            self._report(f"line {envelope.number + 1}: warning: invalid UTF-8 was replaced")
        if reply.failure is not None and envelope.form != "jsonl":
            self.lost_lines += 1
            self._report(f"line {envelope.number + 1}: {reply.failure}")
