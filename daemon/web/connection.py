"""One HTTP client, held to the limits on connections and on slowness that aiohttp lacks."""

import asyncio
import contextlib
import math
from collections.abc import Callable, Iterator
from typing import cast

from hiero.daemon.protocol import limits

_LAST_FLUSH_SECONDS = 1.0
"""The time that a client gets once it has been refused, or the server is hurrying to stop."""
_LONGEST_SECONDS = 300.0
"""The furthest ahead that a client's deadline can be, however much it has sent."""


class HttpConnection(asyncio.Protocol):
    """Wraps aiohttp's protocol, and drops a client that is too slow to send or to read.

    The client has a deadline at all times, except while the server is working on its request.
    """

    _transport: asyncio.Transport
    _timer: asyncio.TimerHandle

    def __init__(
        self,
        http: asyncio.Protocol,
        admit: Callable[["HttpConnection"], bool],
        release: Callable[["HttpConnection"], None],
    ) -> None:
        self.admitted = False
        """Whether the limit on connections left room. If not, the request gets a `busy` error."""
        self.has_request = False
        self.is_last = False
        """Whether the next reply ends the connection."""
        self._http = http
        self._admit = admit
        self._release = release
        self._loop = asyncio.get_running_loop()
        self._patience = limits.CLIENT_PATIENCE_SECONDS
        self._deadline = self._loop.time() + self._patience

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        self._http.connection_made(transport)
        self.admitted = self._admit(self)
        self._timer = self._loop.call_later(self._patience, self._watch)
        if not self.admitted:
            self.is_last = True
            self.hurry()

    def data_received(self, data: bytes) -> None:
        self.extend(len(data))
        self._http.data_received(data)

    def pause_writing(self) -> None:
        self._http.pause_writing()

    def resume_writing(self) -> None:
        self._http.resume_writing()

    def connection_lost(self, exc: Exception | None) -> None:
        self._timer.cancel()
        self._http.connection_lost(exc)
        self._release(self)

    @contextlib.contextmanager
    def answering(self) -> Iterator[None]:
        """Suspends the client's deadline while the server works, and then sets a fresh one."""
        self._deadline = math.inf
        try:
            yield
        finally:
            self._deadline = self._loop.time() + self._patience

    def extend(self, size: int) -> None:
        """Extends the deadline by the time that a slow link takes to carry `size` bytes."""
        if self._patience > _LAST_FLUSH_SECONDS and self._deadline < math.inf:
            latest = self._loop.time() + _LONGEST_SECONDS
            self._deadline = min(self._deadline + size / limits.SLOWEST_BYTES_PER_SECOND, latest)

    def stop_taking_requests(self) -> None:
        self.is_last = True
        if not self.has_request:
            self._transport.close()

    def hurry(self) -> None:
        """Leaves the client only a moment to finish sending or reading."""
        self._patience = _LAST_FLUSH_SECONDS
        if self._deadline < math.inf:
            self._deadline = self._loop.time() + self._patience
        self._timer.cancel()
        self._watch()

    def _watch(self) -> None:
        """Checks the deadline periodically, which costs less than a timer for each request."""
        left = self._deadline - self._loop.time()
        if left <= 0:
            self._transport.abort()
        else:
            self._timer = self._loop.call_later(min(left, self._patience), self._watch)
