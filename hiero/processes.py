"""Runs jobs in worker processes, with results in order and few jobs in memory."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from hiero.errors import HieroError

Job = TypeVar("Job")
Result = TypeVar("Result")

_OBJECTS_PER_COLLECTION = 50_000
"""Tasks make many tuples and little garbage."""
_DIED = "a worker process died, perhaps for want of memory"


class WorkerPool(Executor):
    """Up to `size` processes, which start when they are first needed. Tasks must pickle."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._lock = threading.Lock()
        self._pool: ProcessPoolExecutor | None = None

    @property
    def has_started(self) -> bool:
        return self._pool is not None

    def submit(
        self, task: Callable[..., Result], /, *arguments: Any, **keywords: Any
    ) -> Future[Result]:
        with self._lock:
            # Workers are spawned, since a fork would copy held locks and open databases.
            context = multiprocessing.get_context("spawn")
            self._pool = self._pool or ProcessPoolExecutor(self.size, context, _start_worker)
            return self._pool.submit(task, *arguments, **keywords)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        """Ends the processes. Another task would start new ones."""
        with self._lock:
            pool, self._pool = self._pool, None
        if pool:
            pool.shutdown(wait, cancel_futures=cancel_futures)


def map_in_order(
    executor: Executor, task: Callable[[Job], Result], jobs: Iterable[Job], window: int
) -> Generator[Result, None, None]:
    """Like `map`, with at most `window` jobs handed out. None is left running when it ends."""
    pending: deque[Future[Result]] = deque()
    try:
        for job in jobs:
            pending.append(executor.submit(task, job))
            if len(pending) >= window:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    except BrokenProcessPool:
        raise HieroError(_DIED) from None
    finally:
        wait([future for future in pending if not future.cancel()])


def map_in_processes(
    task: Callable[[Job], Result], jobs: Iterable[Job], workers: int
) -> Iterator[Result]:
    """Like `map`. One worker means this process; more get a pool of their own."""
    if workers <= 1:
        yield from map(task, jobs)
        return
    with WorkerPool(workers) as pool:
        yield from map_in_order(pool, task, jobs, workers + 1)


@contextmanager
def in_background(function: Callable[[], None]) -> Iterator[None]:
    """Runs `function`, which must pickle, in another process, and waits for it on leaving.

    Its exception is raised here. If the body fails, the process is ended at once.
    """
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_run_and_report, args=(function, sender))
    process.start()
    sender.close()
    try:
        yield
        try:
            error = receiver.recv()
        except EOFError:
            raise HieroError(_DIED) from None
        if error is not None:
            raise error
    finally:
        process.terminate()
        process.join()
        receiver.close()


def _run_and_report(function: Callable[[], None], sender: Connection) -> None:
    _start_worker()
    try:
        function()
    except Exception as error:
        sender.send(error)
    else:
        sender.send(None)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends a worker with no traceback.
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
