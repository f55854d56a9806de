"""Unbuffered stdin and stdout, or the files that stand in for them."""

import os
import select
import signal
from collections.abc import Callable, Iterator

from hiero.daemon.protocol.requests import Envelope, Reply
from hiero.daemon.protocol.session import Session
from hiero.daemon.transports.stdio.output_file import OutputFile
from hiero.daemon.transports.stdio.source import STDIN, Source
from hiero.resources import Progress, ignore_progress

STDOUT = 1


class StandardStreams:
    """Feeds a session from stdin, and writes its replies to stdout or to `output`.

    Both descriptors keep their blocking mode, since other processes share that setting.
    """

    def __init__(
        self,
        session: Session,
        source: Source,
        output: OutputFile | None = None,
        progress: Progress = ignore_progress,
    ) -> None:
        self.is_terminated = False
        self.session = session
        self._lines = session.lines
        self._source, self._output, self._progress = source, output, progress
        self._updates = 0
        if output:
            session.skip(output.done.replies, output.done.lost_lines)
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
                data = None if self.is_terminated else self._source.read()
                break
            except BlockingIOError:
                select.select([STDIN], [], [])
            except OSError as error:
                raise OSError(error.errno, error.strerror, self._source.name) from None
        if self.is_terminated:
            self._lines.discard()
        elif data:
            self._lines.feed(data)
        elif data is not None:
            self._lines.end()

    def write(self, reply: bytes) -> None:
        session, source = self.session, self._source
        if self._output:
            # A later run must not make an update again.
            has_updated, self._updates = session.updates != self._updates, session.updates
            self._output.write(reply, session.lost_lines, saves_now=has_updated)
        else:
            _write_all(reply)
        if self.is_terminated:
            self._lines.discard()
        elif self._progress is not ignore_progress:
            done = source.position(len(self._lines)) if source.size else session.lines_taken
            self._progress("Translating", done, source.size)

    def _terminate(self, number: int, frame: object) -> None:
        """Handles SIGTERM by ending the input, so that the request under way can finish.

        A read that is waiting finds /dev/null in place of stdin. A second SIGTERM ends the process.
        """
        self.is_terminated = True
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        os.dup2(os.open(os.devnull, os.O_RDONLY), STDIN)


def _write_all(data: bytes) -> None:
    while data:
        try:
            data = data[os.write(STDOUT, data) :]
        except BlockingIOError:
            select.select([], [STDOUT], [])
        except OSError as error:
            raise OSError(error.errno, error.strerror, "stdout") from None
