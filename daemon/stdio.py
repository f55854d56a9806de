"""Unbuffered stdin and stdout, and a stream over them that needs no other process."""

import os
import select
import signal
from pathlib import Path

from hiero.daemon.session import Session
from hiero.settings import DecodeOptions

STDIN = 0
STDOUT = 1
_READ_BYTES = 1 << 16


class StandardStreams:
    """Leaves both in the blocking mode that they came in, since other processes share it."""

    def __init__(self, session: Session) -> None:
        self.terminated = False
        self._lines = session.lines
        signal.signal(signal.SIGTERM, self._terminate)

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
        if self.terminated:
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
        if self.terminated:
            self._lines.discard()

    def _terminate(self, number: int, frame: object) -> None:
        """Raises nothing into a request under way: a waiting read just finds the input ended."""
        self.terminated = True
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        os.dup2(os.open(os.devnull, os.O_RDONLY), STDIN)


def translate_here(path: Path, options: DecodeOptions, session: Session) -> None:
    """Answers stdin on stdout, in this process, until the end of input or SIGTERM."""
    streams = StandardStreams(session)
    # Imported here so that a front end, which shares this module, stays small.
    from hiero.daemon.handler import answer
    from hiero.store.model import Model

    with Model(path, options) as model:
        while not session.lines.ended:
            streams.read()
            while request := session.next_request():
                began = session.begin(request)
                reply = answer(model, request)
                session.finish(request, reply, began)
                streams.write(reply.data)
