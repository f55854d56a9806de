"""Serves many streams on one socket, until a signal says to stop."""

import asyncio
import contextlib
import itertools
import os
import select
import sys

from hiero.daemon.backend import Backend, BackendSettings, run_front_end
from hiero.daemon.connection import Connection
from hiero.daemon.counters import Counters
from hiero.daemon.limits import MAX_CONNECTIONS
from hiero.daemon.listening import Listener
from hiero.daemon.parsing import RequestParser
from hiero.daemon.replies import json_line
from hiero.daemon.session import Session
from hiero.daemon.worker import STOP_SIGNALS

_ARRIVAL_SECONDS = 0.1
"""Lets requests that were sent just before the signal come in."""
_GRACE_SECONDS = 3.0
"""How long after the signal the requests that were queued may still begin."""


def serve(listener: Listener, settings: BackendSettings, parser: RequestParser) -> None:
    """Returns after SIGTERM or SIGINT, with the listener closed and its file removed."""
    counters = Counters(settings.workers)
    run_front_end(_Server(listener, parser, counters).run, settings, counters, log)


def log(message: str) -> None:
    """Drops what stderr has no room for: clients cause messages, and must not stall us by them."""
    with contextlib.suppress(OSError):
        if select.select([], [sys.stderr], [], 0)[1]:
            data = message.encode(errors="backslashreplace")[: select.PIPE_BUF - 1]
            os.write(sys.stderr.fileno(), data + b"\n")


class _Server:
    def __init__(self, listener: Listener, parser: RequestParser, counters: Counters) -> None:
        self._listener = listener
        self._parser = parser
        self._counters = counters
        self._numbers = itertools.count(1)
        self._connections: set[Connection] = set()
        self._stop = asyncio.Event()
        self._done = asyncio.Event()
        self._closing = False

    async def run(self, backend: Backend) -> None:
        loop = asyncio.get_running_loop()
        for number in STOP_SIGNALS:
            loop.add_signal_handler(number, self._on_signal)
        try:
            await backend.start()
            server = await loop.create_server(
                lambda: self._connect(backend), sock=self._listener.socket, backlog=MAX_CONNECTIONS
            )
            log(f"listening on {self._listener.name}")
            await self._stop.wait()
        finally:
            self._listener.remove_file()
        await asyncio.sleep(_ARRIVAL_SECONDS)
        server.close()
        self._closing = True
        for connection in list(self._connections):
            connection.stop_taking_requests()
        loop.call_later(_GRACE_SECONDS, self._hurry)
        if self._connections:
            await self._done.wait()

    def _on_signal(self) -> None:
        if self._stop.is_set():
            self._done.set()  # A second signal waits for nothing.
        self._stop.set()

    def _hurry(self) -> None:
        for connection in list(self._connections):
            connection.hurry()

    def _connect(self, backend: Backend) -> Connection:
        name = f"connection {next(self._numbers)}"
        session = Session(self._parser, self._counters, lambda message: log(f"{name}, {message}"))
        return Connection(session, backend, self._admit, self._release)

    def _admit(self, connection: Connection) -> bool:
        if self._closing:
            return False
        if len(self._connections) >= MAX_CONNECTIONS:
            message = f"there are already {MAX_CONNECTIONS} connections"
            log(f"refused a client: {message}")
            if self._parser.jsonl:
                connection.write(json_line({"error": {"code": "busy", "message": message}}))
            return False
        self._connections.add(connection)
        self._counters.connections = len(self._connections)
        return True

    def _release(self, connection: Connection) -> None:
        self._connections.discard(connection)
        self._counters.connections = len(self._connections)
        if self._closing and not self._connections:
            self._done.set()
