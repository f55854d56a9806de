"""One client of `hiero serve`."""

import asyncio
from collections.abc import Callable
from typing import cast

from hiero.daemon.protocol.session import Session
from hiero.daemon.transports.sockets.departure import has_left
from hiero.daemon.transports.stream import Stream
from hiero.daemon.workers.backend import Backend

_WINDOW_PER_WORKER = 2
"""Requests under way for each worker: enough to keep it busy, yet few unread replies pile up."""
_LAST_FLUSH_SECONDS = 1.0
"""How long a client has to read its last replies once the server is hurrying to stop."""
_WATCH_SECONDS = 0.5


class Connection(asyncio.Protocol):
    """Joins an asyncio transport to a `Stream`, for which it is the `Port`.

    `admit` says whether the server accepts the connection, and `release` tells it of the end.
    """

    _transport: asyncio.Transport
    _watch: asyncio.TimerHandle

    def __init__(
        self,
        session: Session,
        backend: Backend,
        admit: Callable[["Connection"], bool],
        release: Callable[["Connection"], None],
    ) -> None:
        self._lines = session.lines
        self._stream = Stream(session, backend, self, _WINDOW_PER_WORKER * backend.workers)
        self._admit = admit
        self._release = release
        self._hurried = False

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        self._watch_for_departure()
        if not self._admit(self):
            self.close()

    def data_received(self, data: bytes) -> None:
        self._lines.feed(data)
        self._stream.advance()

    def eof_received(self) -> bool:
        self._lines.end()
        self._stream.advance()
        return True  # The client may still be reading.

    def pause_writing(self) -> None:
        self._stream.writable = False

    def resume_writing(self) -> None:
        self._stream.writable = True
        asyncio.get_running_loop().call_soon(self._stream.advance)

    def connection_lost(self, exc: Exception | None) -> None:
        self._watch.cancel()
        self._stream.abandon()
        self._release(self)

    def write(self, data: bytes) -> None:
        if not self._transport.is_closing():
            self._transport.write(data)

    def set_reading(self, wanted: bool) -> None:
        if wanted:
            self._transport.resume_reading()
        else:
            self._transport.pause_reading()

    def close(self) -> None:
        """Closes once the client has taken its replies."""
        self._transport.close()
        if self._hurried:
            asyncio.get_running_loop().call_later(_LAST_FLUSH_SECONDS, self._abort_if_unsent)

    def stop_taking_requests(self) -> None:
        """Takes no more input. The whole lines that have been read are still answered."""
        self._lines.cut()
        # Later input is read and dropped: to close with input unread would reset the connection.
        self.set_reading(True)
        self._stream.advance()

    def hurry(self) -> None:
        """Drops the requests that no worker has begun, and gives the client little time to read."""
        self._hurried = True
        self._stream.drop_waiting()

    def _watch_for_departure(self) -> None:
        """A client that has left sends the same end of input as one that waits for its replies."""
        loop = asyncio.get_running_loop()
        self._watch = loop.call_later(_WATCH_SECONDS, self._watch_for_departure)
        if self._stream.is_translating and has_left(self._transport.get_extra_info("socket")):
            self._transport.abort()

    def _abort_if_unsent(self) -> None:
        if self._transport.get_write_buffer_size():
            self._transport.abort()
