"""Requests that wait for a worker, taken from each stream in turn."""

from collections import OrderedDict, deque
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Protocol

from hiero.daemon.protocol.requests import Envelope, Reply


class Owner(Hashable, Protocol):
    """The stream or HTTP request that submitted a job, and that is given its reply."""

    def complete(self, job: "Job", reply: Reply) -> None: ...


@dataclass(eq=False, slots=True)
class Job:
    owner: Owner
    envelope: Envelope
    began: float
    """When the job was started, by `time.monotonic`."""
    reply: Reply | None = None


class FairQueue:
    """Serves owners round-robin, so that a long backlog of one does not hold up the others."""

    def __init__(self) -> None:
        self._queues: OrderedDict[Owner, deque[Job]] = OrderedDict()

    def __bool__(self) -> bool:
        return bool(self._queues)

    def add(self, job: Job) -> None:
        self._queues.setdefault(job.owner, deque()).append(job)

    def put_back(self, job: Job) -> None:
        self._queues.setdefault(job.owner, deque()).appendleft(job)

    def take(self) -> Job:
        owner, queue = self._queues.popitem(last=False)
        if len(queue) > 1:
            self._queues[owner] = queue
        return queue.popleft()

    def withdraw(self, owner: Owner) -> list[Job]:
        """Removes and returns all the owner's queued jobs."""
        return list(self._queues.pop(owner, ()))
