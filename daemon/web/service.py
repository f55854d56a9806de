"""The HTTP server: one more service in front of the daemon's workers."""

import asyncio
import logging
import warnings
from collections.abc import Sequence

from aiohttp import web

from hiero.daemon.protocol.limits import MAX_CONNECTIONS, MAX_URL_BYTES
from hiero.daemon.protocol.parsing import RequestParser
from hiero.daemon.protocol.requests import Languages
from hiero.daemon.transports.listening import Listener
from hiero.daemon.web.connection import HttpConnection
from hiero.daemon.web.gateway import Gateway
from hiero.daemon.web.guard import Guard
from hiero.daemon.web.languages import Language, Pair
from hiero.daemon.web.routing import Router
from hiero.daemon.web.uploads import Uploads
from hiero.daemon.workers.backend import Backend


class WebService:
    """The `Service` for the HTTP port."""

    _gateway: Gateway
    _runner: web.AppRunner
    _server: asyncio.Server

    def __init__(
        self, listener: Listener, parser: RequestParser, names: Sequence[str], file_room: int | None
    ) -> None:
        """`file_room` is the bytes that a budget leaves for uploads, or None without one."""
        self.listener = listener
        self.address = f"http://{listener.name}"
        self._parser = parser
        self._guard = Guard(listener.local, names)
        self._uploads = Uploads(file_room)
        self._pairs: list[Pair] = []
        self._connections: set[HttpConnection] = set()
        self._all_closed = asyncio.Event()

    async def open(self, backend: Backend) -> None:
        # These warnings would quote whatever a client sends as a file's name.
        warnings.filterwarnings("ignore", module="aiohttp.multipart")
        self._gateway = Gateway(backend, self._parser)
        await self.reload()
        self._runner = web.AppRunner(
            Router(self._gateway, self._pairs, self._guard, self._uploads).application(),
            handler_cancellation=True,
            access_log=None,
            # The default logger would report every malformed request.
            logger=logging.Logger("http", logging.CRITICAL),
            read_bufsize=MAX_URL_BYTES,
            max_line_size=MAX_URL_BYTES,
        )
        await self._runner.setup()
        self._server = await asyncio.get_running_loop().create_server(
            self._connect, sock=self.listener.socket, backlog=MAX_CONNECTIONS
        )

    async def reload(self) -> None:
        replies = await self._gateway.inquire(Languages())
        self._pairs[:] = [
            Pair(name, Language.of(reply["source"]), Language.of(reply["target"]))
            for name, reply in zip(self._parser.models, replies, strict=True)
        ]

    def stop_accepting(self) -> None:
        self._server.close()

    async def close(self) -> None:
        self.stop_accepting()
        for connection in self._connections:
            connection.stop_taking_requests()
        if self._connections:
            await self._all_closed.wait()
        await self._runner.cleanup()

    def hurry(self) -> None:
        self._gateway.hurry()
        for connection in self._connections:
            connection.hurry()

    def _connect(self) -> HttpConnection:
        assert self._runner.server is not None
        return HttpConnection(self._runner.server(), self._admit, self._release)

    def _admit(self, connection: HttpConnection) -> bool:
        counters = self._gateway.backend.counters
        if counters.connections >= MAX_CONNECTIONS:
            return False
        counters.connections += 1
        self._connections.add(connection)
        self._all_closed.clear()
        return True

    def _release(self, connection: HttpConnection) -> None:
        if connection.admitted:
            self._gateway.backend.counters.connections -= 1
            self._connections.remove(connection)
        if not self._connections:
            self._all_closed.set()
