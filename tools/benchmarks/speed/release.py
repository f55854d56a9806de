"""Speed beside an earlier release, at that release's quality and at the defaults."""

import statistics
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import click

from hiero.corpus.lines import read_lines
from hiero.errors import HieroError
from hiero.model.model import Model
from hiero.settings import DecodeOptions
from hiero.tools.benchmarks.harness.options import FILE, MODEL, numbers, runs_option
from hiero.tools.benchmarks.harness.running import HIERO, Run, run
from hiero.tools.benchmarks.harness.tables import bleu, is_raw, print_table

_COLUMNS = (
    "Model",
    "System",
    "BLEU",
    "Sentences a CPU-s",
    "Times",
    "First reply, CPU-s",
    "Peak MB",
)
_LEAST_SECONDS = 0.001
_FIRST_REPLIES = 5


@dataclass(frozen=True)
class _Case:
    """A test set, and the same corpus's model from each release."""

    model: Path
    old_model: Path
    source: Path
    first_line: Path
    references: Sequence[str]
    is_raw: bool

    def bleu(self, result: Run) -> float:
        lines = result.output.removesuffix("\n").split("\n")
        if len(lines) != len(self.references):
            raise HieroError(
                f"{self.source}: {len(lines)} lines, {len(self.references)} references"
            )
        return bleu(lines, self.references, self.is_raw)


@click.command()
@click.option("--old", type=FILE, required=True, help="The earlier release's `hiero` script.")
@click.option(
    "--case",
    "cases",
    type=(MODEL, MODEL, FILE, FILE),
    multiple=True,
    required=True,
    metavar="MODEL OLD_MODEL SOURCE REFERENCE",
    help="May repeat.",
)
@click.option("--beams", type=numbers, default="4,6,9,12,15,20", show_default=True)
@runs_option
def release(
    old: Path, cases: Sequence[tuple[Path, Path, Path, Path]], beams: tuple[int, ...], runs: int
) -> None:
    """Speed beside an earlier release: by default, and at the least beam that scores as well."""

    def rows() -> Iterator[Sequence[object]]:
        for model, old_model, source, reference in cases:
            with Model(model) as opened, tempfile.NamedTemporaryFile("w", encoding="utf-8") as line:
                print(next(iter(read_lines(source))), file=line, flush=True)
                references = list(read_lines(reference))
                case = _Case(model, old_model, source, Path(line.name), references, is_raw(opened))
                yield from _rows(case, old, sorted(beams), runs)

    print_table(_COLUMNS, rows())


def _rows(case: _Case, old: Path, beams: Sequence[int], runs: int) -> Iterator[Sequence[object]]:
    def ours(beam: int) -> list[str]:
        return [HIERO, "translate", str(case.model), "--workers", "1", "--beam", str(beam)]

    theirs = [str(old.resolve()), "translate", str(case.old_model), "--workers", "1"]
    commands = {"earlier release": theirs, "default": ours(DecodeOptions.beam)}
    results = {"earlier release": [run(theirs, case.source)]}
    wanted = case.bleu(results["earlier release"][0])
    for beam in beams:
        if case.bleu(result := run(ours(beam), case.source)) >= wanted:
            commands[f"--beam {beam}"], results[f"--beam {beam}"] = ours(beam), [result]
            break
    # The systems take turns, so that a change in the machine's speed touches them all.
    for turn in range(runs):
        for name, command in commands.items():
            if len(results.setdefault(name, [])) <= turn:
                results[name].append(run(command, case.source))
    turns = [
        [run(one, case.first_line) for one in commands.values()] for _ in range(_FIRST_REPLIES)
    ]
    speeds: list[float] = []
    for name, firsts in zip(commands, zip(*turns, strict=True), strict=True):
        first = statistics.median(one.cpu_seconds for one in firsts)
        whole = statistics.median(one.cpu_seconds for one in results[name])
        speeds.append((len(case.references) - 1) / max(whole - first, _LEAST_SECONDS))
        yield (
            *(case.model.name, name, f"{case.bleu(results[name][0]):.2f}", f"{speeds[-1]:.0f}"),
            *(f"{speeds[-1] / max(speeds[0], _LEAST_SECONDS):.2f}", f"{first:.2f}"),
            results[name][0].memory.megabytes()[0],
        )
