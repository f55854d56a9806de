"""What translating costs in time and memory."""

import statistics
from collections.abc import Iterator, Sequence
from pathlib import Path

import click
import numpy as np

from hiero.corpus.lines import read_lines
from hiero.errors import HieroError
from hiero.model.model import Model
from hiero.settings import DecodeOptions
from hiero.tools.benchmarks.harness import latency
from hiero.tools.benchmarks.harness.memory import MEMORY_COLUMNS, language_models
from hiero.tools.benchmarks.harness.options import (
    model_argument,
    numbers,
    runs_option,
    source_option,
)
from hiero.tools.benchmarks.harness.running import HIERO, median, run
from hiero.tools.benchmarks.harness.tables import print_table
from hiero.tools.benchmarks.speed import serving
from hiero.tools.options.resources import Size


@click.command()
@model_argument
@source_option
@click.option("--limit", type=Size(), help="Also translate under this limit on private memory.")
@click.option("--memory", "budgets", type=Size(), multiple=True, help="Also with this --memory.")
@runs_option
def footprint(
    model: Path, source: Path, limit: int | None, budgets: tuple[int, ...], runs: int
) -> None:
    """First reply, time and memory of one worker, with a cold page cache and a warm one."""
    plain = [HIERO, "translate", str(model), "--workers", "1"]
    first_line = next(read_lines(source), "")
    lms = language_models(model)
    conditions: list[tuple[str, list[str], int | None]] = [
        ("cold", plain, None),
        ("warm", plain, None),
        *([(f"warm, within {limit / 1e6:,.0f} MB", plain, limit)] if limit else []),
        *((f"warm, --memory {b >> 20}M", [*plain, "--memory", str(b)], None) for b in budgets),
    ]

    def rows() -> Iterator[Sequence[object]]:
        outputs = set()
        for condition, command, private_limit in conditions:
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
            yield condition, *(f"{one:,.2f}" for one in seconds), *result.memory.megabytes()

    print_table(("Page cache", "First reply s", "CPU-s", "Wall s", *MEMORY_COLUMNS), rows())


@click.command()
@model_argument
@source_option
@click.option("--words", type=numbers, default="10,20,50,100,200", show_default=True)
@click.option("--sentences", type=click.IntRange(1), default=100, show_default=True)
def lengths(model: Path, source: Path, words: tuple[int, ...], sentences: int) -> None:
    """CPU time for a sentence, by its length."""
    lines = list(read_lines(source))

    def row(length: int) -> Sequence[object]:
        # The model is opened anew, since texts of different lengths share their beginnings,
        # and warm caches would favour the later lengths.
        with Model(model, DecodeOptions()) as opened:
            times = [
                latency.cpu_seconds(opened.translate, line)
                for line in latency.sentences_of_length(lines, length, sentences)
            ]
        middle, slow = np.percentile(times, (50, 99)) * 1000
        return length, f"{middle:,.1f}", f"{slow:,.1f}", f"{middle / length:.2f}"

    print_table(("Words", "Median ms", "99th percentile ms", "Median ms a word"), map(row, words))


@click.command("serving")
@model_argument
@source_option
def serving_command(model: Path, source: Path) -> None:
    """The daemon with several workers and clients, and its memory over many new words."""
    print_table(("Measure", "Result"), serving.measure(model, list(read_lines(source))))
