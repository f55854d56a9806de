"""The processes behind a front end: several that translate, and one that updates."""

import asyncio
import functools
import selectors
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from pathlib import Path

from hiero.daemon.counters import Counters
from hiero.daemon.jobs import Job, Owner
from hiero.daemon.pool import Pool
from hiero.daemon.requests import Forget, Learn
from hiero.daemon.session import Report
from hiero.daemon.worker import Worker
from hiero.settings import DecodeOptions


@dataclass(frozen=True)
class BackendSettings:
    model: Path
    options: DecodeOptions
    workers: int
    timeout: float
    """Seconds that a worker may spend on one translation; zero is no limit."""


class Backend:
    """An update may wait long for another writer, so it never holds up a translating worker.

    Nor has it a time limit, which would leave its client unsure whether it took effect.
    """

    def __init__(self, settings: BackendSettings, counters: Counters, report: Report) -> None:
        spawn = functools.partial(Worker, settings.model, settings.options)
        self.workers = settings.workers
        self._readers = Pool(spawn, settings.workers, settings.timeout, counters, report)
        self._writer = Pool(spawn, 1, 0.0, counters, report)

    async def start(self) -> None:
        await self._readers.start()

    def submit(self, job: Job) -> None:
        is_update = isinstance(job.request.action, Learn | Forget)
        (self._writer if is_update else self._readers).submit(job)

    def withdraw(self, owner: Owner) -> list[Job]:
        """Takes back those of the owner's jobs that no worker has begun."""
        return self._readers.queue.withdraw(owner) + self._writer.queue.withdraw(owner)

    def close(self) -> None:
        self._readers.close()
        self._writer.close()


def run_front_end(
    front_end: Callable[[Backend], Awaitable[None]],
    settings: BackendSettings,
    counters: Counters,
    report: Report,
) -> None:
    """Runs `front_end` in an event loop, and leaves no worker behind however it ends."""

    async def main() -> None:
        backend = Backend(settings, counters, report)
        try:
            await front_end(backend)
        finally:
            backend.close()

    # Unlike epoll, poll accepts a regular file, which stdin may be.
    new_loop = functools.partial(asyncio.SelectorEventLoop, selectors.PollSelector())
    with asyncio.Runner(loop_factory=new_loop) as runner:
        runner.run(main())
