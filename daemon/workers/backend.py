"""The processes behind a front end: several that translate, and one that updates."""

import asyncio
import functools
import selectors
from collections.abc import Awaitable, Callable
from dataclasses import replace

from hiero.daemon.protocol.counters import Counters
from hiero.daemon.protocol.requests import Update
from hiero.daemon.protocol.session import Report
from hiero.daemon.workers.budget import Allotment
from hiero.daemon.workers.jobs import Job, Owner
from hiero.daemon.workers.patience import Patience
from hiero.daemon.workers.pool import Pool
from hiero.daemon.workers.worker import Worker


class Backend:
    """Sends each job to a pool of workers.

    An update may wait long for another writer, so updates get their own worker if memory allows.
    """

    def __init__(
        self, allotment: Allotment, patience: Patience, counters: Counters, report: Report
    ) -> None:
        spawn = functools.partial(Worker, allotment.models)
        self.workers = allotment.workers
        self.counters = counters
        self._readers = self._writer = Pool(spawn, self.workers, patience, counters, report)
        if allotment.has_updater:
            self._writer = Pool(spawn, 1, replace(patience, kept_workers=0), counters, report)

    @property
    def is_busy(self) -> bool:
        """Whether some translating workers have opened the models, and all those are at work."""
        return self._readers.is_busy

    async def start(self) -> None:
        await self._readers.start()

    async def renew(self) -> None:
        """Replaces every worker, and returns once the new ones have opened the models."""
        self._writer.outdate()
        self._readers.outdate()
        await self.start()

    def submit(self, job: Job) -> None:
        is_update = isinstance(job.envelope.action, Update)
        (self._writer if is_update else self._readers).submit(job)

    def withdraw(self, owner: Owner) -> list[Job]:
        """Takes back those of the owner's jobs that no worker has begun."""
        return self._readers.queue.withdraw(owner) + self._writer.queue.withdraw(owner)

    def abandon(self, owner: Owner) -> None:
        """Drops the jobs of an owner whose client has left, except an update that has begun."""
        self.withdraw(owner)
        self._readers.abandon(owner)

    def close(self) -> None:
        self._readers.close()
        self._writer.close()


def run_front_end(
    front_end: Callable[[Backend], Awaitable[None]],
    allotment: Allotment,
    patience: Patience,
    counters: Counters,
    report: Report,
    selector: type[selectors.BaseSelector] = selectors.DefaultSelector,
) -> None:
    """Runs `front_end` in an event loop, and leaves no worker behind however it ends."""

    async def main() -> None:
        backend = Backend(allotment, patience, counters, report)
        try:
            await front_end(backend)
        finally:
            backend.close()

    with asyncio.Runner(loop_factory=lambda: asyncio.SelectorEventLoop(selector())) as runner:
        runner.run(main())
