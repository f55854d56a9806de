"""What updates cost. Each benchmark works on a copy of its model."""

import os
import time
from pathlib import Path

import click
import numpy as np

from hiero.batches import batches
from hiero.corpus.inputs import CorpusFiles, TextPair
from hiero.corpus.lines import read_lines
from hiero.documents.reading import read_pairs
from hiero.errors import HieroError, InputError
from hiero.model.model import Model
from hiero.model.teaching import forget, learn
from hiero.model.updating import add_pairs
from hiero.pairs import MAX_PAIR_WORDS
from hiero.pipelines.compaction import compact
from hiero.resources import Resources
from hiero.tools.benchmarks.harness import options
from hiero.tools.benchmarks.harness.memory import high_water_mark
from hiero.tools.benchmarks.harness.running import HIERO, NO_INPUT, median, run
from hiero.tools.benchmarks.harness.tables import print_table


@click.command()
@options.model_argument
@options.source_option
@options.target_option
@click.option("--learned", type=click.IntRange(1), default=200, show_default=True)
@click.option("--added", type=click.IntRange(1), default=1000, show_default=True)
def learning(model: Path, source: Path, target: Path, learned: int, added: int) -> None:
    """Time to learn pairs one by one, to add many in one update, and to compact those."""
    with options.scratch_copy(model) as copy, Model(copy) as opened:
        opened.project.load_all()
        pairs = learnable(opened, source, target)
        milliseconds, first = [], time.process_time()
        for pair in pairs[:learned]:
            started = time.perf_counter()
            # The time includes the check of the model's files, which every real lesson pays.
            learn(opened.project, pair, 1)
            milliseconds.append(1000 * (time.perf_counter() - started))
        cpu = 1000 * (time.process_time() - first) / len(milliseconds)
    with options.scratch_copy(model) as copy, Model(copy) as opened:
        rules = opened.stats()["rules"]
        started = time.process_time()
        summary = add_pairs(opened.project, pairs[:added])
        seconds = time.process_time() - started
        compact(opened.base, Resources())
        compacting = time.process_time() - started - seconds
    middle, slow = np.percentile(milliseconds, (50, 99))
    print_table(
        (
            "Rules",
            "Median learn ms",
            "99th percentile ms",
            "Mean CPU ms",
            "Pairs in one update",
            "CPU-s",
            "Compacting them, CPU-s",
        ),
        [
            (
                f"{rules:,}",
                f"{middle:,.1f}",
                f"{slow:,.1f}",
                f"{cpu:,.1f}",
                f"{summary.pairs:,}",
                f"{seconds:,.1f}",
                f"{compacting:,.1f}",
            )
        ],
    )


@click.command()
@options.model_argument
@options.source_option
@options.target_option
@click.option("--text", type=options.FILE, required=True, help="What to translate.")
@options.runs_option
def overlay(model: Path, source: Path, target: Path, text: Path, runs: int) -> None:
    """Time to translate after adding pairs, against the time once they are built into the base."""
    with options.scratch_copy(model) as updated:
        with Model(updated) as opened:
            add_pairs(opened.project, learnable(opened, source, target))
        with options.scratch_copy(updated) as compacted:
            with Model(compacted) as opened:
                compact(opened.base, Resources(), full=True)
            commands = [
                [HIERO, "translate", "--workers=1", str(path)] for path in (updated, compacted)
            ]
            start = median([run(commands[1], NO_INPUT) for _ in range(runs)]).cpu_seconds
            # The two models take turns, so that other load on the machine slows both alike.
            turns = [[run(command, text) for command in commands] for _ in range(runs)]
    results = [median(column) for column in zip(*turns, strict=True)]
    if results[0].output != results[1].output:
        raise HieroError("compaction changed the translations")
    before, after = (max(result.cpu_seconds - start, 0.01) for result in results)
    print_table(
        ("CPU-s with updates", "CPU-s compacted", "Ratio"),
        [(f"{before:,.2f}", f"{after:,.2f}", f"{before / after:.2f}")],
    )


@click.command()
@options.model_argument
@options.source_option
@options.target_option
@click.option("--text", type=options.FILE, required=True, help="What to translate at each stop.")
@click.option("--stops", type=click.IntRange(1), default=5, show_default=True)
def endurance(model: Path, source: Path, target: Path, text: Path, stops: int) -> None:
    """Learn every pair, stopping to time learning and translating against a fresh copy.

    At each stop the two models take turns: each translates a line and learns a pair.
    """
    lines, rows = list(read_lines(text)), []
    with (
        options.scratch_copy(model) as copy,
        options.scratch_copy(model) as fresh,
        Model(copy) as old,
        Model(fresh) as new,
    ):
        pairs = learnable(old, source, target)
        probes, pairs = pairs[: len(lines)], pairs[len(lines) :]
        done = 0
        for batch in batches(pairs, -(-len(pairs) // stops)):
            for pair in batch:
                learn(old.project, pair, 1)
            done += len(batch)
            turns = [
                [_costs(one, *probe) for one in (old, new)]
                for probe in zip(lines, probes, strict=False)
            ]
            for pair in reversed(probes):
                for one in (old, new):
                    forget(one.project, pair)
            aged, young = np.mean(turns, axis=0)
            figures = (
                f"{ms:,.1f} ({ms / first:.2f})" for ms, first in zip(aged, young, strict=True)
            )
            peak = high_water_mark(os.getpid()) / 2**20
            rows.append((f"{done:,}", old.stats()["tiers"], *figures, f"{peak:,.0f}"))
    print_table(
        ("Learned", "Tiers", "Translate CPU ms (ratio)", "Learn CPU ms (ratio)", "Peak MB"), rows
    )


def _costs(model: Model, line: str, pair: TextPair) -> tuple[float, float]:
    """The CPU milliseconds to translate `line`, and then to learn `pair`."""
    started = time.process_time()
    model.translate(line)
    translated = time.process_time()
    learn(model.project, pair, 1)
    return 1000 * (translated - started), 1000 * (time.process_time() - translated)


def learnable(model: Model, source: Path, target: Path) -> list[TextPair]:
    """The pairs in the two files whose sides are neither empty nor too long to learn."""
    frontend = model.base.frontend

    def fits(pair: TextPair) -> bool:
        sides = frontend.source(pair.source).words, frontend.target(pair.targets[0])
        return all(0 < len(side) <= MAX_PAIR_WORDS for side in sides)

    if pairs := list(filter(fits, read_pairs(CorpusFiles(source, (target,))))):
        return pairs
    raise InputError(f"{source}: no pair has 1 to {MAX_PAIR_WORDS} words a side")
