"""Spreads one stream's requests over the workers, keeping order and back-pressure."""

import asyncio
from collections import deque
from typing import Protocol

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.replies import error_reply
from hiero.daemon.protocol.requests import Envelope, Reply, Stats, Update
from hiero.daemon.protocol.session import Session
from hiero.daemon.workers.backend import Backend
from hiero.daemon.workers.jobs import Job

_READ_AHEAD_BYTES = 1 << 16
"""While a request waits to start, reading stops once this much more input is buffered."""


class Port(Protocol):
    """What carries a stream's bytes."""

    def write(self, data: bytes) -> None: ...
    def set_reading(self, wanted: bool) -> None: ...
    def close(self) -> None: ...


class Stream:
    """Submits a session's requests to the workers, and writes the replies in the same order.

    At most `window` requests are under way or waiting for an earlier one's reply. An update or
    `stats` runs alone, after every earlier request and before every later one, so the replies are
    those that a single worker would give.
    """

    def __init__(self, session: Session, backend: Backend, port: Port, window: int) -> None:
        self.writable = True
        """False while the client is behind with its reading. Call `advance` after setting it."""
        self._session = session
        self._backend = backend
        self._port = port
        self._window = window
        self._jobs: deque[Job] = deque()
        self._next: Envelope | None = None
        self._continuation: asyncio.Handle | None = None

    def advance(self) -> None:
        """Sends finished replies, starts requests and adjusts reading. Call it after any change."""
        if self._continuation is not None:
            self._continuation.cancel()
        self._send_replies()
        for _ in range(self._window):
            if not self._start_next():
                break
            self._send_replies()
        else:
            # Refusals need no worker, so a flood of them must give way to other streams here.
            self._continuation = asyncio.get_running_loop().call_soon(self.advance)
        if self._next is None:
            self._next = self._session.next_envelope()
        lines = self._session.lines
        if not lines.ended:
            self._port.set_reading(self._next is None or len(lines) < _READ_AHEAD_BYTES)
        elif self._next is None and not self._jobs:
            self._port.close()

    def complete(self, job: Job, reply: Reply) -> None:
        """Takes the reply to one of this stream's jobs."""
        self._record(job, reply)
        self.advance()

    @property
    def is_translating(self) -> bool:
        """Whether the next reply that is due is one that changes nothing."""
        return bool(self._jobs) and not isinstance(self._jobs[0].envelope.action, Update)

    def abandon(self) -> None:
        """Drops all the work, since the client has left."""
        self.drop_waiting()
        self._backend.abandon(self)

    def drop_waiting(self) -> None:
        """Drops the first request that no worker has begun, and everything after it."""
        self._session.lines.discard()
        self._next = None
        for job in self._backend.withdraw(self):
            while job in self._jobs:
                self._jobs.pop()
        self.advance()

    def _start_next(self) -> bool:
        """Starts the next request if there is one and it may start, and returns whether it did."""
        envelope = self._next = self._next or self._session.next_envelope()
        if envelope is None or not self._may_start(envelope):
            return False
        self._next = None
        job = Job(self, envelope, self._session.begin(envelope))
        self._jobs.append(job)
        if isinstance(envelope.action, RequestError):
            self._record(job, error_reply(envelope, envelope.action))
        else:
            self._backend.submit(job)
        return True

    def _may_start(self, envelope: Envelope) -> bool:
        if not self.writable or len(self._jobs) >= self._window:
            return False
        return not self._jobs or not (_runs_alone(envelope) or _runs_alone(self._jobs[0].envelope))

    def _record(self, job: Job, reply: Reply) -> None:
        job.reply = reply
        self._session.finish(job.envelope, reply, job.began)

    def _send_replies(self) -> None:
        while self._jobs and (reply := self._jobs[0].reply):
            self._jobs.popleft()
            self._port.write(reply.data)


def _runs_alone(envelope: Envelope) -> bool:
    return isinstance(envelope.action, Update | Stats)
