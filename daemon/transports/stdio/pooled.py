"""The stream on stdin and stdout, answered by worker processes."""

import asyncio
from collections.abc import Callable
from typing import Any

from hiero.daemon.transports.stdio.source import STDIN
from hiero.daemon.transports.stdio.streams import StandardStreams
from hiero.daemon.transports.stream import Stream
from hiero.daemon.workers.backend import Backend

_WINDOW_PER_WORKER = 32
"""Requests under way for each worker: so many that a long sentence seldom leaves others idle."""


async def translate_in_workers(streams: StandardStreams, backend: Backend) -> None:
    """Answers stdin on stdout until the end of input or SIGTERM."""
    await backend.start()

    def read() -> None:
        streams.read()
        stream.advance()

    port = _StandardPort(streams, read)
    stream = Stream(streams.session, backend, port, _WINDOW_PER_WORKER * backend.workers)
    stream.advance()
    await port.closed


class _StandardPort:
    """The `Port` for stdin and stdout. Blocking writes are enough back-pressure for one stream."""

    def __init__(self, streams: StandardStreams, on_readable: Callable[[], None]) -> None:
        self._loop = asyncio.get_running_loop()
        self._loop.set_exception_handler(self._fail)
        self.closed: asyncio.Future[None] = self._loop.create_future()
        self._streams = streams
        self._on_readable = on_readable
        self._reading = False

    def write(self, data: bytes) -> None:
        if not self.closed.done():
            self._streams.write(data)

    def set_reading(self, wanted: bool) -> None:
        if wanted and not self._reading:
            self._loop.add_reader(STDIN, self._read)
        elif self._reading and not wanted:
            self._loop.remove_reader(STDIN)
        self._reading = wanted

    def close(self) -> None:
        if not self.closed.done():
            self.closed.set_result(None)

    def _read(self) -> None:
        self.set_reading(False)  # The stream turns reading on again, unless the input has ended.
        self._on_readable()

    def _fail(self, loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
        """A failed read or write ends the command, where asyncio would log it and go on."""
        if not self.closed.done():
            self.closed.set_exception(context.get("exception") or RuntimeError(context["message"]))
