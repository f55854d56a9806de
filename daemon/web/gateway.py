"""Passes HTTP requests to the same parser and workers that serve the socket."""

import asyncio
import json
from collections.abc import Mapping, Sequence
from typing import Any

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.json_fields import json_line
from hiero.daemon.protocol.parsing import RequestParser
from hiero.daemon.protocol.replies import error_reply
from hiero.daemon.protocol.requests import Action, Envelope, Probe, Reply
from hiero.daemon.web.languages import Pair
from hiero.daemon.workers.backend import Backend
from hiero.daemon.workers.jobs import Job

Json = dict[str, Any]
_STOPPING = RequestError("busy", "the server is stopping")


class Gateway:
    def __init__(self, backend: Backend, parser: RequestParser) -> None:
        self.backend = backend
        self.parser = parser
        self._batches: set[_Batch] = set()
        self._hurried = False
        self._illness: str | None = None

    async def ask(self, request: Mapping[str, object]) -> Json:
        """Answers one request in the JSON Lines protocol. An error reply raises `RequestError`."""
        return (await self.ask_all([request]))[0]

    async def ask_all(self, requests: Sequence[Mapping[str, object]]) -> list[Json]:
        envelopes = [self.parser.parse(0, json_line(request)[:-1]) for request in requests]
        return list(map(_unpack, await self._run(envelopes, counted=True)))

    async def perform(self, pair: Pair, actions: Sequence[Action]) -> list[Json]:
        """Runs actions that the server built. They skip the parser, so the caller checks limits."""
        number = self.parser.models.index(pair.model)
        then = None if pair.then is None else self.parser.models.index(pair.then)
        envelopes = [Envelope(0, "jsonl", action, model=number, then=then) for action in actions]
        return list(map(_unpack, await self._run(envelopes, counted=True)))

    async def inquire(self, action: Action, names: Sequence[str] = ()) -> list[Json]:
        """Runs the server's own action on these models or on all, outside the statistics."""
        models = map(self.parser.models.index, names or self.parser.models)
        envelopes = [Envelope(0, "jsonl", action, model=model) for model in models]
        return list(map(_unpack, await self._run(envelopes, counted=False)))

    async def check_health(self) -> None:
        """Raises unless every model can translate. While the workers are busy, it does not wait
        for them, and repeats its last answer."""
        if not self.backend.is_busy:
            try:
                await self.inquire(Probe())
                self._illness = None
            except RequestError as error:
                self._illness = str(error)
        if self._illness:
            raise RequestError("busy", self._illness)

    def hurry(self) -> None:
        """Refuses every request that no worker has begun, and all later ones."""
        self._hurried = True
        for batch in self._batches:
            for job in self.backend.withdraw(batch):
                batch.complete(job, error_reply(job.envelope, _STOPPING))

    async def _run(self, envelopes: Sequence[Envelope], counted: bool) -> list[Reply]:
        if self._hurried:
            raise _STOPPING
        batch = _Batch(self.backend, counted)
        self._batches.add(batch)
        try:
            return await batch.run(envelopes)
        finally:
            self._batches.remove(batch)
            self.backend.abandon(batch)  # Jobs remain if one failed or the client has gone.


class _Batch:
    """The jobs of one HTTP request, which take turns at the workers with other clients' jobs."""

    def __init__(self, backend: Backend, counted: bool) -> None:
        self._backend = backend
        self._counted = counted
        self._left = 0
        self._done = asyncio.Event()

    async def run(self, envelopes: Sequence[Envelope]) -> list[Reply]:
        """Returns all the replies in order, or at the first failure those that have come so far."""
        jobs = [Job(self, one, self._backend.counters.begin(one)) for one in envelopes]
        self._left = len(jobs)
        for job in jobs:
            if isinstance(job.envelope.action, RequestError):
                self.complete(job, error_reply(job.envelope, job.envelope.action))
                break
            self._backend.submit(job)
        if jobs:
            await self._done.wait()
        return [job.reply for job in jobs if job.reply]

    def complete(self, job: Job, reply: Reply) -> None:
        job.reply = reply
        if self._counted:
            self._backend.counters.count(job.envelope, reply, job.began)
        self._left -= 1
        if not self._left or reply.failure is not None:
            self._done.set()


def _unpack(reply: Reply) -> Json:
    body: Json = json.loads(reply.data)
    if reply.failure is not None:
        raise RequestError(body["error"]["code"], body["error"]["message"])
    return body
