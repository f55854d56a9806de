"""Hands jobs to worker processes, one each at a time, and replaces those that die or overrun."""

import asyncio
from collections.abc import Callable

from hiero.daemon.protocol.counters import Counters
from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.replies import error_reply
from hiero.daemon.protocol.requests import Update
from hiero.daemon.protocol.session import Report
from hiero.daemon.workers.jobs import FairQueue, Job, Owner
from hiero.daemon.workers.patience import Patience
from hiero.daemon.workers.worker import Worker
from hiero.errors import HieroError, ModelError

_RETRY_SECONDS = 1.0
"""The wait before starting another worker, after one has failed to start."""
_ABANDONED_SECONDS = 0.5
"""How long work that nobody waits for may go on, which is about what starting a worker costs."""


class Pool:
    """Keeps up to `size` workers. They start at `start` or as jobs come, and end when idle."""

    def __init__(
        self,
        spawn: Callable[[], Worker],
        size: int,
        patience: Patience,
        counters: Counters,
        report: Report,
    ) -> None:
        self.queue = FairQueue()
        self._spawn = spawn
        self._most = size
        self._size = 0
        """How many workers it keeps for now."""
        self._patience = patience
        self._counters = counters
        self._report = report
        self._loop = asyncio.get_running_loop()
        self._workers: set[Worker] = set()
        self._idle: dict[Worker, asyncio.TimerHandle | None] = {}
        """The workers that have no job, the latest last, each with the timer that ends it."""
        self._running: dict[Worker, tuple[Job, asyncio.TimerHandle | None]] = {}
        self._starting: asyncio.Future[None] | None = None
        self._retry: asyncio.TimerHandle | None = None

    @property
    def is_busy(self) -> bool:
        return any(worker.ready for worker in self._workers) and not self._idle

    async def start(self) -> None:
        """Returns once every worker has opened the model."""
        self._starting, self._size = self._loop.create_future(), self._most
        self._try_again()
        await self._starting

    def outdate(self) -> None:
        """Ends each worker once it has no job. Later jobs go to new workers."""
        for worker in list(self._workers):
            worker.is_outdated = True
            if worker in self._idle:
                self._retire(worker)

    def submit(self, job: Job) -> None:
        """Queues a job. Its owner gets the reply later, never during this call."""
        self.queue.add(job)
        if not self._idle:
            self._size = min(self._size + 1, self._most)
        if len(self._workers) < self._size:
            self._loop.call_soon(self._fill)
        self._dispatch()

    def abandon(self, owner: Owner) -> None:
        """Ends the owner's translations that do not finish soon, and gives no reply to those."""
        for worker, (job, _) in self._running.items():
            if job.owner is owner and not isinstance(job.envelope.action, Update):
                self._loop.call_later(_ABANDONED_SECONDS, self._end_if_running, worker, job)

    def close(self) -> None:
        self._size = self._most = 0
        idle = list(self._idle)
        for worker in list(self._workers):
            self._remove(worker)
            if worker in idle:
                worker.channel.close()
            else:
                worker.kill()
        for worker in idle:
            worker.join()

    def _fill(self) -> None:
        """Starts the missing workers, unless a failed start is waiting for its retry."""
        while len(self._workers) < self._size and self._retry is None:
            try:
                worker = self._spawn()
            except OSError as error:
                self._start_failed(RequestError("worker_died", f"cannot start a worker: {error}"))
                return
            self._workers.add(worker)
            self._counters.processes.add(worker.pid)
            self._loop.add_reader(worker.channel.fileno(), self._receive, worker)

    def _dispatch(self) -> None:
        while self._idle and self.queue:
            worker = next(reversed(self._idle))  # The one that ran last has the warmest caches.
            self._wake(worker)
            job = self.queue.take()
            try:
                worker.channel.send(job.envelope)
            except OSError:
                self.queue.put_back(job)
                self._loop.call_soon(self._died, worker)
                continue
            timer = None
            # A time limit would leave an update's client unsure whether it took effect.
            if (timeout := self._patience.timeout) and not isinstance(job.envelope.action, Update):
                timer = self._loop.call_later(timeout, self._overran, worker)
            self._running[worker] = job, timer

    def _receive(self, worker: Worker) -> None:
        """Reads a worker's message: first whether it opened the models, and after that replies."""
        try:
            message = worker.channel.recv()
        except (EOFError, OSError) as error:
            # A reset means that the request was still unread, so another worker can have it.
            if isinstance(error, ConnectionResetError) and (unread := self._release(worker)):
                self.queue.put_back(unread)
            self._died(worker)
            return
        if not worker.ready:
            self._opened(worker, failure=message)
        elif job := self._release(worker):
            self._rest(worker)
            job.owner.complete(job, message)

    def _opened(self, worker: Worker, failure: str | None) -> None:
        if failure is not None:
            self._remove(worker)
            worker.kill()
            self._start_failed(ModelError(failure))
            return
        worker.ready = True
        self._rest(worker)
        is_whole = sum(one.ready and not one.is_outdated for one in self._workers) >= self._size
        if self._starting and not self._starting.done() and is_whole:
            self._starting.set_result(None)

    def _rest(self, worker: Worker) -> None:
        """Takes a worker that has no job, and gives it the next one if any is waiting."""
        if worker.is_outdated:
            self._retire(worker)
            self._fill()
            return
        seconds = self._patience.idle_seconds
        timer = self._loop.call_later(seconds, self._end_idle, worker) if seconds else None
        self._idle[worker] = timer
        self._dispatch()

    def _wake(self, worker: Worker) -> None:
        if timer := self._idle.pop(worker, None):
            timer.cancel()

    def _end_idle(self, worker: Worker) -> None:
        if len(self._workers) > self._patience.kept_workers:
            self._retire(worker)
            self._size = len(self._workers)

    def _retire(self, worker: Worker) -> None:
        """Lets an idle worker close its models and end."""
        self._remove(worker)
        worker.channel.close()
        self._loop.run_in_executor(None, worker.join)

    def _start_failed(self, error: HieroError) -> None:
        """Schedules a retry. Fails `start`, or else the queued jobs if no worker is left."""
        if self._retry is None:
            self._retry = self._loop.call_later(_RETRY_SECONDS, self._try_again)
        if self._starting and not self._starting.done():
            self._starting.set_exception(error)
        if not self._workers:
            stranded = []
            while self.queue:
                stranded.append(self.queue.take())
            for job in stranded:
                job.owner.complete(job, error_reply(job.envelope, error))

    def _try_again(self) -> None:
        if self._retry:
            self._retry.cancel()
        self._retry = None
        if self.queue or (self._starting and not self._starting.done()):
            self._fill()

    def _died(self, worker: Worker) -> None:
        if worker not in self._workers:
            return
        job = self._remove(worker)
        error = RequestError("worker_died", f"a worker process ended with {worker.kill()}")
        if not worker.ready:
            self._start_failed(error)
            return
        self._report(f"{error}; starting another")
        self._replace(job, error)

    def _overran(self, worker: Worker) -> None:
        job = self._remove(worker)
        worker.kill()
        message = f"no translation within {self._patience.timeout:g} s (see --timeout)"
        self._replace(job, RequestError("timeout", message))

    def _end_if_running(self, worker: Worker, job: Job) -> None:
        if worker in self._running and self._running[worker][0] is job:
            self._remove(worker)
            worker.kill()
            self._fill()

    def _replace(self, job: Job | None, error: HieroError) -> None:
        """Starts a worker in place of a lost one, and fails the job that the lost one had."""
        self._counters.worker_deaths += 1
        self._fill()
        self._dispatch()
        if job is not None:
            job.owner.complete(job, error_reply(job.envelope, error))

    def _release(self, worker: Worker) -> Job | None:
        """Takes the worker's running job from it, if it has one, and cancels the job's timer."""
        job, timer = self._running.pop(worker, (None, None))
        if timer is not None:
            timer.cancel()
        return job

    def _remove(self, worker: Worker) -> Job | None:
        """Drops a worker from the pool without ending its process, and returns its running job."""
        self._loop.remove_reader(worker.channel.fileno())
        self._workers.remove(worker)
        self._counters.processes.remove(worker.pid)
        self._wake(worker)
        return self._release(worker)
