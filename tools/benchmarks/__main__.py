"""The benchmarks' command line. Each prints a Markdown table."""

import shlex
import statistics
from collections.abc import Iterator, Sequence
from pathlib import Path

import click
import numpy as np
from threadpoolctl import threadpool_limits

from hiero.corpus.lines import read_lines
from hiero.errors import HieroError
from hiero.settings import DecodeOptions
from hiero.store.folder import ModelFolder
from hiero.store.model import Model
from hiero.tools.benchmarks import latency, losses, serving, tuning, updating, word_order
from hiero.tools.benchmarks.comparison import BEAM, System, compare
from hiero.tools.benchmarks.memory import Memory
from hiero.tools.benchmarks.options import (
    FILE,
    MODEL,
    model_argument,
    numbers,
    runs_option,
    source_option,
)
from hiero.tools.benchmarks.running import HIERO, median, run
from hiero.tools.benchmarks.tables import print_table
from hiero.tools.commands.options import Size

_MEMORY_COLUMNS = ("Private MB", "Resident MB, LM aside", "Mapped LM MB")


def _megabytes(memory: Memory) -> list[str]:
    return [f"{size / 1e6:,.0f}" for size in (memory.private, memory.without_lm, memory.lm)]


def _language_models(model: Path) -> list[Path]:
    return [ModelFolder(model).lm, ModelFolder(model).class_lm]


@click.group()
def benchmarks() -> None:
    """Measure hiero's time, memory and quality."""


@benchmarks.command(context_settings={"ignore_unknown_options": True})
@click.argument("model", type=click.Path(path_type=Path))
@click.argument("options", nargs=-1, type=click.UNPROCESSED)
def training(model: Path, options: tuple[str, ...]) -> None:
    """Run `hiero train MODEL OPTIONS`, measuring all its processes together."""
    result = run([HIERO, "train", str(model), *options])
    with Model(model, DecodeOptions()) as trained:
        rules = trained.stats()["rules"]
    size = ModelFolder(model).grammar.stat().st_size
    row = (
        f"{result.cpu_seconds:,.1f}",
        f"{result.wall_seconds:,.1f}",
        *_megabytes(result.memory)[:2],
        f"{rules:,}",
        f"{size / max(rules, 1):.1f}",
    )
    print_table(("CPU-s", "Wall s", "Private MB", "Resident MB", "Rules", "Bytes a rule"), [row])


@benchmarks.command()
@click.argument("models", metavar="MODEL...", type=MODEL, nargs=-1)
@source_option
@click.option("--reference", type=FILE, required=True)
@click.option("--beams", type=numbers, default="10,30,100,300", show_default=True)
@click.option(
    "--peer",
    "peers",
    type=(str, str),
    multiple=True,
    metavar="NAME COMMAND",
    help=f"Another decoder, with {BEAM} where its beam size goes. May repeat.",
)
@click.option("--peer-beams", type=numbers, default="10,30,100,300,1000", show_default=True)
@click.option("--peer-lm", "peer_lms", type=FILE, multiple=True, help="Counted apart, as ours is.")
@click.option("--plot", "plot_path", type=click.Path(path_type=Path), help="An SVG to write.")
@runs_option
def curve(
    models: tuple[Path, ...],
    source: Path,
    reference: Path,
    beams: tuple[int, ...],
    peers: tuple[tuple[str, str], ...],
    peer_beams: tuple[int, ...],
    peer_lms: tuple[Path, ...],
    plot_path: Path | None,
    runs: int,
) -> None:
    """BLEU, speed and memory over beam sizes, for each MODEL and each peer."""
    from hiero.tools.benchmarks.plot import plot

    systems = [
        *(
            System(f"hiero {model.name}", (HIERO, "translate", str(model), "--beam", BEAM), beams)
            for model in models
        ),
        *(System(name, tuple(shlex.split(command)), peer_beams) for name, command in peers),
    ]
    lms = [*peer_lms, *(lm for model in models for lm in _language_models(model))]
    points = []

    def rows() -> Iterator[Sequence[object]]:
        for point in compare(systems, source, list(read_lines(reference)), lms, runs):
            points.append(point)
            figures = (f"{point.bleu:.2f}", f"{point.speed:,.0f}", f"{point.start_seconds:.2f}")
            yield point.system, point.beam, *figures, *_megabytes(point.memory)

    columns = ("System", "Beam", "BLEU", "Sentences a CPU-s", "Start-up CPU-s", *_MEMORY_COLUMNS)
    print_table(columns, rows())
    if plot_path:
        plot(points, plot_path)


@benchmarks.command()
@model_argument
@source_option
@click.option("--limit", type=Size(), help="Also translate under this limit on private memory.")
@runs_option
def footprint(model: Path, source: Path, limit: int | None, runs: int) -> None:
    """First reply, time and memory, with a cold page cache and a warm one."""
    command = [HIERO, "translate", str(model)]
    first_line = next(read_lines(source), "")
    lms = _language_models(model)

    def rows() -> Iterator[Sequence[object]]:
        outputs = set()
        conditions: dict[str, int | None] = {"cold": None, "warm": None}
        if limit:
            conditions[f"warm, within {limit / 1e6:,.0f} MB"] = limit
        for condition, private_limit in conditions.items():
            replies, results = [], []
            for _ in range(runs):
                if condition == "cold":
                    latency.evict(model)
                replies.append(latency.first_reply_seconds(command, first_line))
                if condition == "cold":
                    latency.evict(model)
                results.append(run(command, source, lms, private_limit))
            outputs |= {result.output for result in results}
            if len(outputs) > 1:
                raise HieroError(f"the translations changed ({condition})")
            result = median(results)
            seconds = (statistics.median(replies), result.cpu_seconds, result.wall_seconds)
            yield condition, *(f"{one:,.2f}" for one in seconds), *_megabytes(result.memory)

    print_table(("Page cache", "First reply s", "CPU-s", "Wall s", *_MEMORY_COLUMNS), rows())


@benchmarks.command()
@model_argument
@source_option
@click.option("--words", type=numbers, default="10,20,50,100,200", show_default=True)
@click.option("--sentences", type=click.IntRange(1), default=100, show_default=True)
def lengths(model: Path, source: Path, words: tuple[int, ...], sentences: int) -> None:
    """CPU time for a sentence, by its length."""
    lines = list(read_lines(source))

    def row(length: int) -> Sequence[object]:
        # Opened anew, since the sentences of one length begin with those of another.
        with Model(model, DecodeOptions()) as opened:
            times = [
                latency.cpu_seconds(opened.translate, line)
                for line in latency.sentences_of_length(lines, length, sentences)
            ]
        middle, slow = np.percentile(times, (50, 99)) * 1000
        return length, f"{middle:,.1f}", f"{slow:,.1f}", f"{middle / length:.2f}"

    print_table(("Words", "Median ms", "99th percentile ms", "Median ms a word"), map(row, words))


@benchmarks.command("serving")
@model_argument
@source_option
def serving_command(model: Path, source: Path) -> None:
    """The daemon with several workers and clients, and its memory over many new words."""
    print_table(("Measure", "Result"), serving.measure(model, list(read_lines(source))))


for command in (
    updating.learning,
    updating.overlay,
    updating.post_editing,
    tuning.tuning,
    losses.losses,
    word_order.command,
):
    benchmarks.add_command(command)

if __name__ == "__main__":
    try:
        with threadpool_limits(1, "blas"):  # As in the `hiero` command.
            benchmarks()
    except (HieroError, OSError) as error:
        raise SystemExit(f"Error: {error}") from error
