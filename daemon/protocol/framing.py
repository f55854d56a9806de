"""Cuts a stream of bytes into lines, in bounded memory."""

from codecs import BOM_UTF8

from hiero.daemon.protocol.limits import MAX_LINE_BYTES

_LONGEST_RAW_LINE = len(BOM_UTF8) + MAX_LINE_BYTES + len(b"\r")


class LineBuffer:
    """Only LF ends a line, and the last line needs none."""

    def __init__(self) -> None:
        self._data = bytearray()
        self._searched = 0  # Spares a line that comes byte by byte from quadratic searching.
        self._skipping = False
        self.ended = False

    def __len__(self) -> int:
        return len(self._data)

    def count(self, part: bytes) -> int:
        return self._data.count(part)

    def feed(self, data: bytes) -> None:
        if self.ended:
            return
        if self._skipping:
            _, line_end, data = data.partition(b"\n")
            self._skipping = not line_end
        self._data += data

    def end(self) -> None:
        """The input is complete."""
        if self._data and not self._data.endswith(b"\n") and self._data != BOM_UTF8:
            self._data += b"\n"
        self.cut()

    def cut(self) -> None:
        """The input is broken off, so an unfinished line is dropped."""
        del self._data[self._data.rfind(b"\n") + 1 :]
        self.ended = True

    def discard(self) -> None:
        """Drops all that has come and all that will."""
        self._data.clear()
        self.ended = True

    def next_line(self) -> bytes | None:
        """The next line without its byte-order mark and ending, or None if it has yet to come.

        A line over the limit is given as soon as that is certain, still over the limit but
        perhaps cut short. The rest of it is skipped.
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
