"""Cuts a stream of bytes into lines, in bounded memory."""

import time
from codecs import BOM_UTF8

from hiero.daemon.protocol.limits import MAX_LINE_BYTES

_LONGEST_RAW_LINE = len(BOM_UTF8) + MAX_LINE_BYTES + len(b"\r")


class LineBuffer:
    """Holds input until whole lines can be taken. Only LF ends a line; the last needs none."""

    def __init__(self) -> None:
        self._data = bytearray()
        # These first bytes hold no LF. Searching them again would make slow input quadratic.
        self._searched = 0
        self._skipping = False  # Whether the rest of an overlong line is being dropped.
        self.ended = False
        self.fed_at = 0.0
        """When the latest bytes came, by `time.monotonic`."""

    def __len__(self) -> int:
        return len(self._data)

    def count(self, part: bytes) -> int:
        return self._data.count(part)

    def feed(self, data: bytes) -> None:
        if self.ended:
            return
        self.fed_at = time.monotonic()
        if self._skipping:
            _, line_end, data = data.partition(b"\n")
            self._skipping = not line_end
        self._data += data

    def end(self) -> None:
        """Ends the input normally, so a last line without an LF counts as whole."""
        if self._data and not self._data.endswith(b"\n") and self._data != BOM_UTF8:
            self._data += b"\n"
        self.cut()

    def cut(self) -> None:
        """Breaks the input off, and drops an unfinished last line."""
        del self._data[self._data.rfind(b"\n") + 1 :]
        self.ended = True

    def discard(self) -> None:
        """Drops the buffered input, and ignores all later input."""
        self._data.clear()
        self.ended = True

    def next_line(self) -> bytes | None:
        """The next line without its byte-order mark and ending, or None if none is whole yet.

        A line over the limit is returned as soon as it is certain to be too long. It may be cut
        short, but is still over the limit. The rest of that line is skipped.
        """
        length = self._data.find(b"\n", self._searched)
        if length < 0:
            self._searched = length = len(self._data)
            if length <= _LONGEST_RAW_LINE:
                return None
            self._skipping = True
        line = bytes(self._data[:length])
        del self._data[: length + 1]
        self._searched = 0
        return line.removeprefix(BOM_UTF8).removesuffix(b"\r")


def on_one_line(text: str) -> str:
    """Line breaks, as in a taught target, would put a stream out of step."""
    return text.replace("\n", " ").replace("\r", " ")
