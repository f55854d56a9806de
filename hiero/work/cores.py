"""Shares a job's cores among its stages, within its memory."""

import operator
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeVar

from hiero.processes import WorkerPool, map_in_order
from hiero.resources import END_OF_STAGE, WORKER_BYTES, Resources

Result = TypeVar("Result")

_LEAST_OWN_BYTES = 150 << 20


def affordable_workers(resources: Resources) -> int:
    """A quarter of the memory is for the process that hands out tasks, and holds vocabularies."""
    spare = resources.memory - max(resources.memory // 4, _LEAST_OWN_BYTES)
    return max(min(resources.workers, spare // WORKER_BYTES), 1)


@contextmanager
def with_processes(resources: Resources) -> Iterator[Resources]:
    """Gives the resources a pool of processes, unless they have one or can afford none."""
    if resources.processes or (workers := affordable_workers(resources)) == 1:
        yield resources
        return
    with WorkerPool(workers) as pool:
        yield replace(resources, processes=pool)


@contextmanager
def beside(
    steps: Sequence[Callable[[Resources], Result]], resources: Resources
) -> Iterator[list[Result]]:
    """Runs the steps in a thread, so that their tasks fill the cores that the block leaves idle.

    Yields a list that holds their results once the block is left. Without processes they simply run
    first. If the block fails, they are stopped at their next report of progress.
    """
    if not resources.processes:
        yield [step(resources) for step in steps]
        return
    results: list[Result] = []
    has_failed = threading.Event()

    def progress(stage: str, done: int, total: int) -> None:
        if has_failed.is_set():
            raise CancelledError
        resources.progress(stage, done, total)

    def run() -> None:
        for step in steps:
            results.append(step(replace(resources, progress=progress)))
            progress(*END_OF_STAGE)

    with ThreadPoolExecutor(1) as thread:
        try:
            finished = thread.submit(run)
            yield results
            resources.progress(*END_OF_STAGE)
            finished.result()
        except BaseException:
            has_failed.set()
            raise


def in_worker(step: Callable[[], Result], resources: Resources) -> Result:
    """Runs a step that cannot be divided, in a worker if there is one, which frees this process."""
    if not resources.processes:
        return step()
    [result] = map_in_order(resources.processes, operator.call, [step], 1)
    return result
