"""The figures that a `stats` request reports."""

import math
import os
import time
from collections import deque
from pathlib import Path

from hiero.daemon.requests import Reply, Request, Translate

LATENCY_SAMPLES = 10_000


class Counters:
    """Shared by all the streams of one daemon."""

    def __init__(self, workers: int) -> None:
        self.connections = 0
        self.worker_deaths = 0
        self.processes = {os.getpid()}
        self._workers = workers
        self._start = time.monotonic()
        self._requests = 0
        self._errors = 0
        self._done = {"translate": 0, "learn": 0, "forget": 0, "stats": 0}
        self._latencies: deque[float] = deque(maxlen=LATENCY_SAMPLES)

    def count(self, request: Request, reply: Reply, seconds: float) -> None:
        self._requests += 1
        if reply.failure is not None:
            self._errors += 1
            return
        self._done[type(request.action).__name__.lower()] += 1
        if isinstance(request.action, Translate):
            self._latencies.append(seconds)

    def snapshot(self) -> dict[str, object]:
        latencies = sorted(self._latencies) or [0.0]
        return {
            "uptime_seconds": round(time.monotonic() - self._start, 3),
            "requests": self._requests,
            "errors": self._errors,
            "translated": self._done["translate"],
            "learned": self._done["learn"],
            "forgotten": self._done["forget"],
            "latency_ms": {
                f"p{rank}": round(1000 * latencies[math.ceil(len(latencies) * rank / 100) - 1], 3)
                for rank in (50, 90, 99)
            },
            "connections": self.connections,
            "workers": self._workers,
            "worker_deaths": self.worker_deaths,
            "memory_bytes": sum(map(_resident_bytes, self.processes)),
        }


def _resident_bytes(process: int) -> int:
    try:
        pages = Path(f"/proc/{process}/statm").read_bytes().split(b" ")[1]
    except OSError:  # It has just ended, or this is not Linux.
        return 0
    return int(pages) * os.sysconf("SC_PAGE_SIZE")
