"""Unbuffered stdin and stdout, and a stream over them that needs no other process."""

import functools
import os
import select
import signal
from collections.abc import Callable
from pathlib import Path

from hiero.daemon.requests import Reply, Request
from hiero.daemon.session import Session
from hiero.settings import DecodeOptions

STDIN = 0
STDOUT = 1
_READ_BYTES = 1 << 16


class StandardStreams:
    """Leaves both in the blocking mode that they came in, since other processes share it."""

    def __init__(self, session: Session) -> None:
        self._terminated = False
        self._session = session
        self._lines = session.lines
        signal.signal(signal.SIGTERM, self._terminate)

    def answer_all(self, answer: Callable[[Request], Reply]) -> None:
        """One request at a time, until the end of input or SIGTERM."""
        while not self._lines.ended:
            self.read()
            while request := self._session.next_request():
                began = self._session.begin(request)
                reply = answer(request)
                self._session.finish(request, reply, began)
                self.write(reply.data)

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
        """Raises nothing into a request under way: a waiting read just finds the input ended."""
        self._terminated = True
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        os.dup2(os.open(os.devnull, os.O_RDONLY), STDIN)


def translate_here(path: Path, options: DecodeOptions, session: Session) -> None:
    """Answers stdin on stdout, in this process."""
    streams = StandardStreams(session)
    # Imported here so that a front end, which shares this module, stays small.
    from hiero.daemon.handler import answer
    from hiero.store.model import Model

    with Model(path, options) as model:
        streams.answer_all(functools.partial(answer, model))
