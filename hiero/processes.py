"""Runs jobs in worker processes, with results in order and few jobs in memory."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from multiprocessing.connection import Connection
from typing import TypeVar

from hiero.errors import HieroError

Job = TypeVar("Job")
Result = TypeVar("Result")

_DIED = "a worker process died, perhaps for want of memory"


def map_in_processes(
    function: Callable[[Job], Result], jobs: Iterable[Job], workers: int
) -> Iterator[Result]:
    """Like `map`. One worker means this process; with more, the function and jobs must pickle."""
    if workers <= 1:
        yield from map(function, jobs)
        return
    # Workers are spawned, since a fork would copy held locks and open databases.
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start_worker)
    pending: deque[Future[Result]] = deque()
    try:
        for job in jobs:
            pending.append(pool.submit(function, job))
            if len(pending) > workers:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    except BrokenProcessPool:
        raise HieroError(_DIED) from None
    finally:
        pool.shutdown(cancel_futures=True)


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
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
