"""The life of `hiero serve`: its services open together, and close together."""

import asyncio
import functools
import signal
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from hiero.daemon.protocol.counters import Counters
from hiero.daemon.protocol.messages import log, never_wait_for_stderr
from hiero.daemon.transports.listening import Listener
from hiero.daemon.transports.systemd import Supervisor
from hiero.daemon.workers.backend import Backend, run_front_end
from hiero.daemon.workers.budget import Allotment
from hiero.daemon.workers.patience import Patience
from hiero.daemon.workers.worker import STOP_SIGNALS
from hiero.errors import HieroError

_ARRIVAL_SECONDS = 0.1
"""The wait after a stop signal, so that requests sent just before it can still come in."""
_GRACE_SECONDS = 3.0
"""How long after a stop signal the queued requests may still begin."""


class Service(Protocol):
    """One listening socket, and the protocol that is spoken on it."""

    listener: Listener
    address: str

    async def open(self, backend: Backend) -> None: ...

    async def reload(self) -> None:
        """Asks new workers again for whatever it knows of the models."""

    def stop_accepting(self) -> None: ...

    async def close(self) -> None:
        """Takes no more requests, and returns when those already received are answered."""

    def hurry(self) -> None:
        """Speeds up `close`: drops requests that no worker has begun, and clients slow to read."""


@dataclass(frozen=True)
class Server:
    services: Sequence[Service]
    supervisor: Supervisor
    idle_exit: float
    """The seconds without a client after which it stops, or zero."""
    reread: Callable[[], None]
    """Reads the settings that are kept in files again."""

    def run(self, allotment: Allotment, patience: Patience) -> None:
        """Serves until SIGTERM or SIGINT, or until it has been idle for too long."""
        never_wait_for_stderr()
        run_front_end(self._serve, allotment, patience, Counters(allotment.workers), log)

    async def _serve(self, backend: Backend) -> None:
        loop, services = asyncio.get_running_loop(), self.services
        wakeups: asyncio.Queue[None] = asyncio.Queue()
        wake, hangup = functools.partial(wakeups.put_nowait, None), asyncio.Event()
        for number in STOP_SIGNALS:
            loop.add_signal_handler(number, wake)
        loop.add_signal_handler(signal.SIGHUP, hangup.set)
        await backend.start()
        for service in services:
            await service.open(backend)
        for service in services:
            log(f"listening on {service.address}")
        self.supervisor.notify("READY")
        self._show_life()
        duties = [loop.create_task(self._reload_at(hangup, backend))]
        if self.idle_exit:
            duties.append(loop.create_task(self._wake_when_idle(backend.counters, wake)))
        await wakeups.get()
        self.supervisor.notify("STOPPING")
        for duty in duties:
            duty.cancel()
        for service in services:
            service.listener.remove_file()
        await asyncio.sleep(_ARRIVAL_SECONDS)
        for service in services:
            loop.call_later(_GRACE_SECONDS, service.hurry)
        closing = asyncio.gather(*(service.close() for service in services), return_exceptions=True)
        closing.add_done_callback(lambda _: wake())
        await wakeups.get()  # Returns when the services have closed, or at once at a second signal.

    def _show_life(self) -> None:
        if period := self.supervisor.watchdog_seconds:
            self.supervisor.notify("WATCHDOG")
            asyncio.get_running_loop().call_later(period / 3, self._show_life)

    async def _reload_at(self, hangup: asyncio.Event, backend: Backend) -> None:
        while await hangup.wait():
            hangup.clear()
            self.supervisor.notify("RELOADING")
            try:
                self.reread()
                await backend.renew()
                for service in self.services:
                    await service.reload()
                log("reloaded")
            except (HieroError, OSError) as error:
                log(f"cannot reload: {error}")
            self.supervisor.notify("READY")

    async def _wake_when_idle(self, counters: Counters, wake: Callable[[], None]) -> None:
        counters.active_at = time.monotonic()
        while (
            left := counters.active_at + self.idle_exit - time.monotonic()
        ) > 0 or counters.connections:
            await asyncio.sleep(max(left, _ARRIVAL_SECONDS))
        # Later clients wait in an activated socket's queue. One that has just come in is served.
        for service in self.services:
            service.listener.remove_file()
            service.stop_accepting()
        while True:
            await asyncio.sleep(_ARRIVAL_SECONDS)
            if not counters.connections:
                break
        log(f"stopping after {self.idle_exit:g} s without a client")
        wake()
