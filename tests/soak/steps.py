"""The things that a writer does, each in a forked process that reports as it goes."""

import multiprocessing
import signal
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import click
from commands import PATIENCE

from hiero import HieroError, Model
from soak import faults
from soak.ledger import Ledger, hiero, pair

NAMES = (
    *("learn", "forget", "update", "remove"),
    *("compact", "compact-full", "compact-lm", "backup", "tune"),
)
_TUNING = ("--rounds", 1, "--beam", 4)
_processes = multiprocessing.get_context("fork")


@dataclass
class Step:
    name: str
    model: Path
    numbers: list[int]
    """The numbers of the pairs to add or remove."""
    fault: faults.Fault = faults.NO_FAULT

    @property
    def copy(self) -> Path:
        return self.model.with_name("copy")

    def prepare(self) -> None:
        numbers = range(900, 903) if self.name == "tune" else self.numbers
        lines = "".join("\t".join(pair(number)) + "\n" for number in numbers)
        self._corpus.write_text(lines, encoding="utf-8")

    def run(self, say: Callable[[tuple], None]) -> None:
        """Does the step, and tells `say` when each change is begun, and done or refused."""

        def attempt(numbers: list[int], action: Callable[..., None], *arguments: object) -> None:
            say(("begin", self.name, numbers))
            try:
                action(*arguments)
            except (HieroError, click.ClickException) as error:
                say(("refused", str(error)))
            else:
                say(("done", self.name, numbers, (self.model / "weights.txt").read_bytes()))

        if self.name not in ("learn", "forget"):
            return attempt(self.numbers, hiero, *self._command())
        try:
            model = Model(self.model)
        except HieroError as error:
            return say(("refused", str(error)))
        with model:
            for number in self.numbers:
                attempt([number], getattr(model, self.name), *pair(number))
        return None

    @property
    def _corpus(self) -> Path:
        return self.model.with_name(f"{self.name}.tsv")

    def _command(self) -> tuple:
        return {
            "update": ("update", self.model, "--corpus", self._corpus),
            "remove": ("update", self.model, "--corpus", self._corpus, "--remove"),
            "compact": ("compact", self.model),
            "compact-full": ("compact", self.model, "--full"),
            "compact-lm": ("compact", self.model, "--lm"),
            "backup": ("backup", self.model, self.copy),
            "tune": ("tune", self.model, "--corpus", self._corpus, *_TUNING),
            "migrate": ("info", self.model),
        }[self.name]


class Child:
    """Runs `function(connection)` in a forked process. An exception there fails `finish` here."""

    def __init__(self, function: Callable[..., None]) -> None:
        def run() -> None:
            try:
                function(theirs)
            except Exception:
                theirs.send(("failed", traceback.format_exc()))

        self.connection, theirs = _processes.Pipe()
        self._process = _processes.Process(target=run, daemon=True)
        with theirs:
            self._process.start()

    def finish(self) -> tuple[list[tuple], bool]:
        """Waits for the process to end. Returns its messages, and whether it was killed."""
        messages = []
        with self.connection:
            try:
                while self.connection.poll(PATIENCE):
                    messages.append(self.connection.recv())
                raise AssertionError("a process hangs")
            except (EOFError, ConnectionResetError):
                self._process.join()
        for kind, text, *_ in messages:
            assert kind != "failed", text
        status = self._process.exitcode
        assert status in (0, -signal.SIGKILL, -signal.SIGPROF), f"exit status {status}"
        return messages, status != 0


@dataclass
class Outcome:
    killed: bool
    acknowledged: list[str] = field(default_factory=list)
    """The step's name for each change that was acknowledged."""
    refusal: str = ""
    calls: str = ""
    """A letter for each file system call, as `faults.disarm` gives them."""
    seconds: float = 0


def start(step: Step) -> Child:
    def run(connection) -> None:
        step.fault.arm()
        step.run(connection.send)
        connection.send(("ended", faults.disarm(), time.process_time()))

    step.prepare()
    return Child(run)


def finish(child: Child, ledger: Ledger) -> Outcome:
    """Waits for a step to end, and enters what it reported in the ledger."""
    messages, killed = child.finish()
    outcome = Outcome(killed)
    for kind, *details in messages:
        if kind == "begin":
            ledger.begin(*details)
        elif kind == "done":
            ledger.acknowledge(*details)
            outcome.acknowledged.append(details[0])
        elif kind == "refused":
            (outcome.refusal,) = details
        else:
            outcome.calls, outcome.seconds = details
    return outcome
