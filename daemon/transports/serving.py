"""The life of `hiero serve`: its services open together, and close together at a signal."""

import asyncio
import functools
from collections.abc import Sequence
from typing import Protocol

from hiero.daemon.protocol.counters import Counters
from hiero.daemon.protocol.messages import log, never_wait_for_stderr
from hiero.daemon.transports.listening import Listener
from hiero.daemon.workers.backend import Backend, run_front_end
from hiero.daemon.workers.budget import Allotment
from hiero.daemon.workers.worker import STOP_SIGNALS

_ARRIVAL_SECONDS = 0.1
"""The wait after a stop signal, so that requests sent just before it can still come in."""
_GRACE_SECONDS = 3.0
"""How long after a stop signal the queued requests may still begin."""


class Service(Protocol):
    """One listening socket, and the protocol that is spoken on it."""

    listener: Listener
    address: str

    async def open(self, backend: Backend) -> None: ...

    async def close(self) -> None:
        """Takes no more requests, and returns when those already received are answered."""

    def hurry(self) -> None:
        """Speeds up `close`: drops requests that no worker has begun, and clients slow to read."""


def serve(services: Sequence[Service], allotment: Allotment, timeout: float) -> None:
    """Runs the services until SIGTERM or SIGINT. `timeout` bounds a translation, in seconds."""
    never_wait_for_stderr()
    counters = Counters(allotment.workers)
    run_front_end(functools.partial(_serve, services), allotment, timeout, counters, log)


async def _serve(services: Sequence[Service], backend: Backend) -> None:
    loop = asyncio.get_running_loop()
    wakeups: asyncio.Queue[None] = asyncio.Queue()
    for number in STOP_SIGNALS:
        loop.add_signal_handler(number, wakeups.put_nowait, None)
    await backend.start()
    for service in services:
        await service.open(backend)
    for service in services:
        log(f"listening on {service.address}")
    await wakeups.get()
    for service in services:
        service.listener.remove_file()
    await asyncio.sleep(_ARRIVAL_SECONDS)
    for service in services:
        loop.call_later(_GRACE_SECONDS, service.hurry)
    closing = asyncio.gather(*(service.close() for service in services), return_exceptions=True)
    closing.add_done_callback(lambda _: wakeups.put_nowait(None))
    await wakeups.get()  # Returns when the services have closed, or at once at a second signal.
