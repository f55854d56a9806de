"""Serves many streams on one socket."""

import asyncio
import itertools

from hiero.daemon.protocol.json_fields import json_line
from hiero.daemon.protocol.limits import MAX_CONNECTIONS, TOO_MANY_CONNECTIONS
from hiero.daemon.protocol.messages import log
from hiero.daemon.protocol.parsing import RequestParser
from hiero.daemon.protocol.session import Session
from hiero.daemon.transports.listening import Listener
from hiero.daemon.transports.sockets.connection import Connection
from hiero.daemon.workers.backend import Backend


class StreamService:
    """The `Service` for a Unix or TCP socket. Each connection is one stream of lines."""

    _backend: Backend
    _server: asyncio.Server

    def __init__(self, listener: Listener, parser: RequestParser) -> None:
        self.listener = listener
        self.address = listener.name
        self._parser = parser
        self._numbers = itertools.count(1)
        self._connections: set[Connection] = set()
        self._done = asyncio.Event()
        self._closing = False

    async def open(self, backend: Backend) -> None:
        self._backend = backend
        self._server = await asyncio.get_running_loop().create_server(
            self._connect, sock=self.listener.socket, backlog=MAX_CONNECTIONS
        )

    async def reload(self) -> None:
        """It knows only the models' names."""

    def stop_accepting(self) -> None:
        self._server.close()

    async def close(self) -> None:
        self.stop_accepting()
        self._closing = True
        for connection in list(self._connections):
            connection.stop_taking_requests()
        if self._connections:
            await self._done.wait()

    def hurry(self) -> None:
        for connection in list(self._connections):
            connection.hurry()

    def _connect(self) -> Connection:
        name = f"connection {next(self._numbers)}"
        session = Session(
            self._parser,
            self._backend.counters,
            lambda message: log(f"{name}, {message}"),
            browsers_can_connect=self.listener.port is not None,
        )
        return Connection(session, self._backend, self._admit, self._release)

    def _admit(self, connection: Connection) -> bool:
        if self._closing:
            return False
        if self._backend.counters.connections >= MAX_CONNECTIONS:
            log(f"refused a client: {TOO_MANY_CONNECTIONS}")
            if self._parser.jsonl:
                error = {"code": "busy", "message": TOO_MANY_CONNECTIONS}
                connection.write(json_line({"error": error}))
            return False
        self._connections.add(connection)
        self._backend.counters.connections += 1
        return True

    def _release(self, connection: Connection) -> None:
        if connection in self._connections:
            self._connections.remove(connection)
            self._backend.counters.connections -= 1
        if self._closing and not self._connections:
            self._done.set()
