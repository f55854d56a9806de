"""Quality against speed, for any decoders that read lines and write lines."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from hiero.errors import HieroError
from hiero.tools.benchmarks.harness.memory import Memory
from hiero.tools.benchmarks.harness.running import NO_INPUT, median, run
from hiero.tools.benchmarks.harness.tables import bleu

BEAM = "{beam}"
_CLOCK_TICK = 0.001
"""The least CPU time that a run counts as, in seconds, so that its speed stays finite."""


@dataclass(frozen=True)
class System:
    """A decoder to measure, and the beam sizes to run it with."""

    name: str
    command: tuple[str, ...]
    """The command line, with `BEAM` where the beam size goes."""
    beams: tuple[int, ...]

    def at(self, beam: int) -> list[str]:
        return [argument.replace(BEAM, str(beam)) for argument in self.command]


@dataclass(frozen=True)
class Point:
    """The measurements of one system at one beam size."""

    system: str
    beam: int
    bleu: float
    start_seconds: float
    """CPU time to start and stop with no input."""
    speed: float
    """Sentences for each second of CPU time, not counting `start_seconds`."""
    memory: Memory


def compare(
    systems: Sequence[System],
    source: Path,
    references: Sequence[str],
    lms: Sequence[Path],
    runs: int,
    raw: bool,
) -> Iterator[Point]:
    """Measures each system at each beam. `lms` are the files to count as mapped language models."""
    for system in systems:
        run(system.at(min(system.beams)), source)  # Warms the page cache.
        start = median([run(system.at(system.beams[0]), NO_INPUT) for _ in range(runs)])
        for beam in system.beams:
            result = median([run(system.at(beam), source, lms) for _ in range(runs)])
            lines = result.output.removesuffix("\n").split("\n")
            if len(lines) != len(references):
                raise HieroError(
                    f"{system.name} wrote {len(lines)} lines for {len(references)} references"
                )
            speed = len(lines) / max(result.cpu_seconds - start.cpu_seconds, _CLOCK_TICK)
            score = bleu(lines, references, raw)
            yield Point(system.name, beam, score, start.cpu_seconds, speed, result.memory)
