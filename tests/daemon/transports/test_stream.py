"""Order and back-pressure, against workers that finish in any order."""

import asyncio
import random

import pytest
from serving import jsonl, parse_jsonl

from hiero.daemon.protocol.counters import Counters
from hiero.daemon.protocol.parsing import RequestParser
from hiero.daemon.protocol.replies import json_reply
from hiero.daemon.protocol.requests import Learn
from hiero.daemon.protocol.session import Session
from hiero.daemon.transports.stream import Stream

WINDOW = 5
LEARN = {"op": "learn", "source": "a", "target": "b"}


class Rig:
    """A stream's fake backend and port. Each reply says how many pairs had been learned."""

    def __init__(self):
        self.jobs, self.output, self.learned = [], b"", 0
        self.reading, self.closed = True, False
        self.session = Session(RequestParser(jsonl=True), Counters(1), pytest.fail)
        self.stream = Stream(self.session, self, self, WINDOW)

    def submit(self, job):
        self.jobs.append(job)

    def withdraw(self, owner):
        """Withdraws every job but the first, which counts as begun by a worker."""
        self.jobs, withdrawn = self.jobs[:1], self.jobs[1:]
        return withdrawn

    def write(self, data):
        self.output += data

    def set_reading(self, wanted):
        self.reading = wanted

    def close(self):
        self.closed = True

    def send(self, data):
        self.session.lines.feed(data)
        self.stream.advance()

    def finish(self, index):
        job = self.jobs.pop(index)
        self.learned += isinstance(job.envelope.action, Learn)
        self.stream.complete(job, json_reply(job.envelope, {"learned": self.learned}))


def in_event_loop(scenario):
    async def main():
        await scenario(Rig())

    asyncio.run(main())


@pytest.mark.parametrize("seed", range(20))
def test_replies_are_in_order_and_see_exactly_the_earlier_updates(seed):
    rng = random.Random(seed)
    kinds = rng.choices([{"text": "a"}, LEARN, {"text": 1}, {"op": "stats"}], [9, 2, 4, 1], k=80)

    async def scenario(rig):
        unsent = jsonl(*({"id": number, **kind} for number, kind in enumerate(kinds)))
        while not rig.closed:
            if rng.random() < 0.3:
                size = rng.randrange(1, 400)
                rig.send(unsent[:size])
                unsent = unsent[size:]
                if not unsent:
                    rig.session.lines.end()
            elif rig.jobs:
                rig.finish(rng.randrange(len(rig.jobs)))
            assert len(rig.jobs) <= WINDOW
            await asyncio.sleep(0)
        assert [(reply["id"], reply.get("learned")) for reply in parse_jsonl(rig.output)] == [
            (number, None if kind == {"text": 1} else kinds[: number + 1].count(LEARN))
            for number, kind in enumerate(kinds)
        ]

    in_event_loop(scenario)


def test_a_client_that_does_not_read_gets_no_work_done_and_is_not_read_from():
    async def scenario(rig):
        rig.stream.writable = False
        rig.send(jsonl({"text": "a"}) * 10_000)
        assert (rig.jobs, rig.reading) == ([], False)
        rig.stream.writable = True
        rig.stream.advance()
        assert len(rig.jobs) == WINDOW

    in_event_loop(scenario)


def test_a_flood_of_refusals_gives_way_to_others():
    async def scenario(rig):
        rig.send(b"\n" * 10_000)
        assert len(parse_jsonl(rig.output)) == WINDOW

    in_event_loop(scenario)


def test_a_hurried_stream_finishes_what_was_begun_and_skips_no_reply():
    async def scenario(rig):
        rig.send(jsonl(*({"id": n, "text": "a" if n != 2 else 0} for n in range(20))))
        rig.stream.drop_waiting()
        assert not rig.closed
        rig.finish(0)
        assert ([reply["id"] for reply in parse_jsonl(rig.output)], rig.closed) == ([0], True)

    in_event_loop(scenario)
