"""Chooses the processes that answer stdin: this one, until there is work enough for more."""

import functools
import os
import selectors

from hiero.daemon.protocol.counters import resident_bytes
from hiero.daemon.protocol.models import open_models
from hiero.daemon.transports.stdio.backlog import workers_worth_starting
from hiero.daemon.transports.stdio.streams import StandardStreams
from hiero.daemon.workers.budget import FRONT_END_BYTES, Allotment, Budget
from hiero.daemon.workers.patience import Patience
from hiero.resources import release_memory, usable_cores


def translate_stream(
    streams: StandardStreams, budget: Budget, workers: int | None, patience: Patience
) -> None:
    """Answers the input to its end, or until SIGTERM.

    If `workers` is None, the amount of waiting input decides how many workers start.
    """
    session = streams.session

    def workers_to_start() -> Allotment | None:
        """The workers that should take over now, or None if this process should go on alone."""
        count, front_end = workers or workers_worth_starting(session.lines), FRONT_END_BYTES
        if workers is None and count > 1:
            # As the front end, this process keeps the memory that it took for translating.
            front_end = max(front_end, resident_bytes(os.getpid()))
            count = budget.affordable(min(count, usable_cores()), front_end)
        # Only a translation in another process can be stopped, so a time limit takes a worker.
        return budget.divide(count, front_end) if count > 1 or patience.timeout else None

    def answer_here() -> Allotment | None:
        here = budget.divide()
        from hiero.daemon.protocol.handler import answer

        with open_models(here.models) as models:
            for _ in streams.arrivals():
                if allotment := workers_to_start():
                    return allotment
                streams.answer_waiting(functools.partial(answer, models))
        return None

    streams.read_if_ready()
    if allotment := workers_to_start() or answer_here():
        from hiero.daemon.transports.stdio.pooled import translate_in_workers
        from hiero.daemon.workers.backend import run_front_end

        release_memory()
        session.counters.workers = allotment.workers
        front_end = functools.partial(translate_in_workers, streams)
        # Unlike epoll, poll accepts a regular file, which stdin may be.
        selector = selectors.PollSelector
        run_front_end(front_end, allotment, patience, session.counters, session.report, selector)
