"""Unbuffered stdin and stdout."""

import os
import select
import signal
from collections.abc import Callable, Iterator

from hiero.daemon.protocol.requests import Envelope, Reply
from hiero.daemon.protocol.session import Session

STDIN = 0
STDOUT = 1
_READ_BYTES = 1 << 16


class StandardStreams:
    """Feeds a session from stdin, and writes its replies to stdout.

    Both descriptors keep their blocking mode, since other processes share that setting.
    """

    def __init__(self, session: Session) -> None:
        self._terminated = False
        self.session = session
        self._lines = session.lines
        signal.signal(signal.SIGTERM, self._terminate)

    def arrivals(self) -> Iterator[None]:
        """Yields at once, and then after each read, until the end of input or SIGTERM."""
        yield
        while not self._lines.ended:
            self.read()
            yield

    def answer_waiting(self, answer: Callable[[Envelope], Reply]) -> None:
        """Answers the lines that have been read, one at a time."""
        while envelope := self.session.next_envelope():
            began = self.session.begin(envelope)
            reply = answer(envelope)
            self.session.finish(envelope, reply, began)
            self.write(reply.data)

    def read_if_ready(self) -> None:
        if select.select([STDIN], [], [], 0)[0]:
            self.read()

    def read(self) -> None:
        """Waits for input or its end, and hands that to the session."""
        while True:
            try:
                data = os.read(STDIN, _READ_BYTES)
                break
            except BlockingIOError:
                select.select([STDIN], [], [])
            except OSError as error:
                raise OSError(error.errno, error.strerror, "stdin") from None
        if self._terminated:
            self._lines.discard()
        elif data:
            self._lines.feed(data)
        else:
            self._lines.end()

    def write(self, data: bytes) -> None:
        while data:
            try:
                data = data[os.write(STDOUT, data) :]
            except BlockingIOError:
                select.select([], [STDOUT], [])
            except OSError as error:
                raise OSError(error.errno, error.strerror, "stdout") from None
        if self._terminated:
            self._lines.discard()

    def _terminate(self, number: int, frame: object) -> None:
        """Handles SIGTERM by ending the input, so that the request under way can finish.

        A read that is waiting finds /dev/null in place of stdin. A second SIGTERM ends the process.
        """
        self._terminated = True
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        os.dup2(os.open(os.devnull, os.O_RDONLY), STDIN)
