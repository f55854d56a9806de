"""Writers that are killed side by side, suffer each failure in turn, or lose their power."""

import os
import random
import re
import shutil
from collections import Counter
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NamedTuple

from crashing import obey_permissions
from training import example_texts, write_files

from hiero import Model
from hiero.store.sqlite import shared_connection
from soak import faults, steps
from soak.faults import NO_FAULT, Fault, Kind
from soak.ledger import Ledger, hiero, pair
from soak.power import Disk
from soak.steps import Child, Outcome, Step

_OLD_MODEL = Path(__file__).parents[1] / "stored_models" / "format-2"
_WRITERS, _ROUNDS_A_MODEL, _FIRST_PAIRS = 3, 8, 8
_SMALL_LOG_BYTES = 100_000
_OWNER = 65534
"""The user `nobody`, who owns the model under root, so that a reader can be denied writing."""


class _PowerCut(NamedTuple):
    at: int
    keeps_names: bool
    has_daemon: bool
    """Whether the model stays open meanwhile, so that its log outlasts each step."""


class Trials:
    def __init__(self, folder: Path, seed: int) -> None:
        self.tally: Counter[str] = Counter()
        self.doing = "preparing"
        self._random = random.Random(seed)
        self._tiny, self._model = folder / "tiny", folder / "work" / "model"
        self._image = folder / "image"
        shared_connection.MAX_LOG_BYTES = _SMALL_LOG_BYTES  # So that checkpoints are common.
        files = write_files(folder, *example_texts(8))
        hiero(
            *("train", self._tiny, "--source", files.source, "--target", files.targets[0]),
            *("--alignments", files.alignments[0]),
        )
        with Model(self._tiny) as model:
            for number in range(_FIRST_PAIRS):
                model.learn(*pair(number))
        self._rehearsals = {name: self._rehearse(name) for name in (*steps.NAMES, "migrate")}

    def kill(self, times: int) -> None:
        """Runs rounds of concurrent writers, until `times` of them have been killed."""
        while self.tally["kills"] < times:
            old = self.tally["models"] % 4 == 1
            self.tally["models"] += 1
            ledger = self._begin(old)
            for number in range(3 if old else _ROUNDS_A_MODEL):
                if self.tally["kills"] < times:
                    migrating = old and number < 2
                    names = self._random.sample((*steps.NAMES, "learn"), _WRITERS)
                    self._round(["migrate"] * _WRITERS if migrating else names, ledger)

    def fail(self, name: str, at_most: int) -> None:
        """Runs the step `name` up to `at_most` times, and makes a different call fail each time.

        From each run of like calls on one file, the first call and a random one are chosen.
        """
        calls = self._rehearsals[name].calls
        runs = [list(range(*found.span())) for found in re.finditer("[A-KM-Z][a-z]*", calls)]
        points = sorted({point for run in runs for point in (run[0], self._random.choice(run))})
        failures = [Fault(Kind.FAILED_CALL, point) for point in points]
        failures += [Fault(Kind.FULL_DISK, point) for point in points if calls[point] in "WwM"]
        for fault in self._random.sample(failures, min(at_most, len(failures))):
            ledger = self._begin(old=name == "migrate")
            before, step = ledger.copy(), self._step(name, ledger, set(), fault)
            self.doing = repr(step)
            outcome = steps.finish(steps.start(step), ledger)
            assert "damaged" not in outcome.refusal, outcome.refusal
            self.tally["full disks" if fault.kind == Kind.FULL_DISK else "failed calls"] += 1
            self.tally["refusals"] += bool(outcome.refusal)
            self._verify([(step, outcome)], ledger, before)

    def cut_power(self, times: int) -> None:
        """Runs steps in turn until the power goes, and then goes on with what the disk holds."""
        for number in range(times):
            if number % _ROUNDS_A_MODEL == 0:
                ledger = self._begin(old=self._random.random() < 0.25)
            before, taken = ledger.copy(), set()
            names = self._random.sample((*steps.NAMES, "learn"), _WRITERS)
            plan = [self._step(name, ledger, taken) for name in names]
            calls = sum(len(self._rehearsals[step.name].calls) for step in plan)
            cut = _PowerCut(self._random.randrange(calls), *self._random.choices([0, 1], k=2))
            self.doing = f"{plan}, {cut}"
            outcome = steps.finish(self._run_until(cut, plan), ledger)
            assert outcome.killed and not outcome.refusal, outcome.refusal
            shutil.rmtree(self._model.parent)
            self._image.rename(self._model.parent)
            self.tally["power cuts"] += 1
            self.tally["changes acknowledged before a power cut"] += len(outcome.acknowledged)
            done = [
                (step, Outcome(True, [*{step.name} & {*outcome.acknowledged}])) for step in plan
            ]
            self._verify(done, ledger, before)

    def _run_until(self, cut: "_PowerCut", plan: list[Step]) -> Child:
        def run(connection) -> None:
            disk = Disk(self._model.parent, self._image, cut.keeps_names)
            with faults.power_cut(disk, cut.at), ExitStack() as daemon:
                if cut.has_daemon:
                    daemon.enter_context(Model(self._model))
                for step in plan:
                    step.run(connection.send)

        for step in plan:
            step.prepare()
        return Child(run)

    def _rehearse(self, name: str) -> Outcome:
        """Runs a step without faults, to record its calls and its CPU time.

        The step first runs in this process, so that no forked child has anything left to import.
        """
        step = self._step(name, self._begin(old=name == "migrate"), set())
        step.prepare()
        step.run(lambda message: None)
        ledger = self._begin(old=name == "migrate")
        outcome = steps.finish(steps.start(self._step(name, ledger, set())), ledger)
        assert outcome.acknowledged and not outcome.refusal, outcome.refusal
        ledger.verify(self._model)
        return outcome

    def _round(self, names: list[str], ledger: Ledger) -> None:
        before, taken = ledger.copy(), set()
        plan = [self._step(name, ledger, taken, self._some_kill(name)) for name in names]
        self.doing = repr(plan)
        untouched = ledger.copy()
        untouched.present -= taken
        reader = self._start_reader(untouched) if self._random.random() < 0.7 else None
        children = list(map(steps.start, plan))
        outcomes = [steps.finish(child, ledger) for child in children]
        if reader:
            with suppress(BrokenPipeError):  # `finish` tells why.
                reader.connection.send(ledger.present & ledger.taught)
            self.tally["sentences read meanwhile"] += reader.finish()[0][0][1]
        for step, outcome in zip(plan, outcomes, strict=True):
            assert not outcome.refusal or "taken over" in outcome.refusal, outcome.refusal
            self.tally["acknowledged changes"] += len(outcome.acknowledged)
            self.tally["kills"] += outcome.killed
            self.tally[f"kills in {step.name}"] += outcome.killed
        self._verify(list(zip(plan, outcomes, strict=True)), ledger, before)

    def _start_reader(self, ledger: Ledger) -> Child:
        """Starts a process that translates until it is sent the numbers of the taught pairs.

        Under root, half of these readers have no permission to write to the model.
        """
        as_guest = self._random.random() < 0.5

        def read(connection) -> None:
            if as_guest:
                obey_permissions()
            sentences = 0
            with Model(self._model) as model:
                while not connection.poll(0.02):
                    assert model.translate("el gato").text
                    ledger.verify_replies(model, 1)
                    sentences += 1
                ledger.present = ledger.taught = connection.recv()
                ledger.verify_replies(model, 6)
            connection.send(("read", sentences))

        return Child(read)

    def _verify(self, done: list[tuple[Step, Outcome]], ledger: Ledger, before: Ledger) -> None:
        """Verifies a copy, so that the next writers find the model as the last ones left it."""
        seen = shutil.copytree(self._model, self._model.with_name("seen"))
        ledger.verify(seen)
        shutil.rmtree(seen)
        for step, outcome in done:
            if step.name == "backup" and (outcome.acknowledged or step.copy.exists()):
                ledger.throughout(before).verify(step.copy)
                shutil.rmtree(step.copy)

    def _begin(self, old: bool) -> Ledger:
        """Starts again from a fresh model, in format 2 if `old`, and returns its ledger."""
        shutil.rmtree(self._model.parent, ignore_errors=True)
        shutil.copytree(_OLD_MODEL if old else self._tiny, self._model)
        if os.geteuid() == 0:
            for path in (self._model, *self._model.rglob("*")):
                os.chown(path, _OWNER, _OWNER)
        ledger = Ledger()
        if not old:
            ledger.present.update(ledger.new(_FIRST_PAIRS))
            ledger.taught.update(ledger.present)
        return ledger

    def _step(self, name: str, ledger: Ledger, taken: set[int], fault: Fault = NO_FAULT) -> Step:
        """Plans a step. `taken` holds the pairs that other steps of the round will remove."""
        numbers = ledger.new(3) if name in ("learn", "update") else []
        if name in ("forget", "remove"):
            numbers = sorted(ledger.present - taken)[:2]
            taken.update(numbers)
            if not numbers:
                return self._step("learn", ledger, taken, fault)
        return Step(name, self._model, numbers, fault)

    def _some_kill(self, name: str) -> Fault:
        """Chooses a kill: at a write, at another file system call, at a random time, or none."""
        rehearsal = self._rehearsals[name]
        letters = self._random.choice(["Ww", "Ww", "SsTtRUuMm", "L", "timed", "timed", ""])
        if letters == "timed":
            return Fault(Kind.TIMED_KILL, self._random.uniform(0.001, rehearsal.seconds))
        points = [point for point, call in enumerate(rehearsal.calls) if call in letters]
        return Fault(Kind.KILL, self._random.choice(points)) if points else NO_FAULT
