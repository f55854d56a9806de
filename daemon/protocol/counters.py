"""The figures that a `stats` request reports."""

import math
import os
import time
from collections import Counter, deque
from pathlib import Path
from typing import Any

from hiero.daemon.protocol.requests import Envelope, Forget, Learn, Reply, Stats
from hiero.translation.request import Request

LATENCY_SAMPLES = 10_000
"""How many of the latest translations the latency percentiles cover."""


class Counters:
    """Counts requests, failures and latencies over all the streams of one daemon."""

    def __init__(self, workers: int) -> None:
        self.connections = 0
        self.worker_deaths = 0
        self.processes = {os.getpid()}
        self.workers = workers
        self._start = self.active_at = time.monotonic()
        """`active_at` is when the latest request was answered."""
        self._requests = 0
        self._errors = 0
        self._done: Counter[type] = Counter()
        self._latencies: deque[float] = deque(maxlen=LATENCY_SAMPLES)

    def begin(self, envelope: Envelope) -> float:
        """Notes that a request is starting, and returns the time to pass to `count`.

        A `stats` request is given the counters as they are at this moment.
        """
        if isinstance(envelope.action, Stats):
            envelope.action.counters = self.snapshot()
        return time.monotonic()

    def count(self, envelope: Envelope, reply: Reply, began: float) -> None:
        self._requests += 1
        self.active_at = time.monotonic()
        if reply.failure is not None:
            self._errors += 1
            return
        self._done[type(envelope.action)] += 1
        if isinstance(envelope.action, Request):
            self._latencies.append(time.monotonic() - began)

    def snapshot(self) -> dict[str, Any]:
        latencies = sorted(self._latencies) or [0.0]
        return {
            "uptime_seconds": round(time.monotonic() - self._start, 3),
            "requests": self._requests,
            "errors": self._errors,
            "translated": self._done[Request],
            "learned": self._done[Learn],
            "forgotten": self._done[Forget],
            "latency_ms": {
                f"p{rank}": round(1000 * latencies[math.ceil(len(latencies) * rank / 100) - 1], 3)
                for rank in (50, 90, 99)
            },
            "connections": self.connections,
            "workers": self.workers,
            "worker_deaths": self.worker_deaths,
            "memory_bytes": sum(map(resident_bytes, self.processes)),
        }


def resident_bytes(process: int) -> int:
    """The resident memory of the process with this id, or zero if it cannot be read."""
    try:
        pages = Path(f"/proc/{process}/statm").read_bytes().split(b" ")[1]
    except OSError:  # The process has just ended, or this is not Linux.
        return 0
    return int(pages) * os.sysconf("SC_PAGE_SIZE")
