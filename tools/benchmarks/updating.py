"""What updates cost, and what they gain. Each benchmark works on a copy of its model."""

import time
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

import click
import numpy as np

from hiero.corpus.pairs import MAX_PAIR_WORDS
from hiero.corpus.reading import CorpusFiles, TextPair, read_pairs
from hiero.errors import HieroError, InputError
from hiero.resources import Resources
from hiero.store.compaction import compact
from hiero.store.model import Model
from hiero.store.updating import add_pairs
from hiero.tools.benchmarks import options
from hiero.tools.benchmarks.running import HIERO, NO_INPUT, median, run
from hiero.tools.benchmarks.tables import bleu, print_table


@click.command()
@options.model_argument
@options.source_option
@options.target_option
@click.option("--learned", type=click.IntRange(1), default=200, show_default=True)
@click.option("--added", type=click.IntRange(1), default=1000, show_default=True)
def learning(model: Path, source: Path, target: Path, learned: int, added: int) -> None:
    """Time to learn pairs one by one, on disk, and to add many in one update."""
    with options.scratch_copy(model) as copy, Model(copy) as opened:
        opened.load_all()
        milliseconds = []
        for pair in islice(_learnable(opened, source, target), learned):
            started = time.perf_counter()
            opened.learn(pair.source, pair.targets[0])
            milliseconds.append(1000 * (time.perf_counter() - started))
    with options.scratch_copy(model) as copy, Model(copy) as opened:
        rules = opened.stats()["rules"]
        started = time.process_time()
        summary = add_pairs(opened, _learnable(opened, source, target)[:added])
        seconds = time.process_time() - started
    middle, slow = np.percentile(milliseconds, (50, 99))
    print_table(
        ("Rules", "Median learn ms", "99th percentile ms", "Pairs in one update", "CPU-s"),
        [(f"{rules:,}", f"{middle:,.1f}", f"{slow:,.1f}", f"{summary.pairs:,}", f"{seconds:,.1f}")],
    )


@click.command()
@options.model_argument
@options.source_option
@options.target_option
@click.option("--text", type=options.FILE, required=True, help="What to translate.")
@options.runs_option
def overlay(model: Path, source: Path, target: Path, text: Path, runs: int) -> None:
    """Time to translate after adding pairs, against the time once they are compacted."""
    with options.scratch_copy(model) as updated:
        with Model(updated) as opened:
            add_pairs(opened, _learnable(opened, source, target))
        with options.scratch_copy(updated) as compacted:
            with Model(compacted) as opened:
                compact(opened, Resources())
            commands = [[HIERO, "translate", str(path)] for path in (updated, compacted)]
            start = median([run(commands[1], NO_INPUT) for _ in range(runs)]).cpu_seconds
            # In turns, so that a busy spell slows both.
            turns = [[run(command, text) for command in commands] for _ in range(runs)]
    results = [median(column) for column in zip(*turns, strict=True)]
    if results[0].output != results[1].output:
        raise HieroError("compaction changed the translations")
    before, after = (max(result.cpu_seconds - start, 0.01) for result in results)
    print_table(
        ("CPU-s with updates", "CPU-s compacted", "Ratio"),
        [(f"{before:,.2f}", f"{after:,.2f}", f"{before / after:.2f}")],
    )


@click.command("post-editing")
@options.model_argument
@options.source_option
@options.target_option
def post_editing(model: Path, source: Path, target: Path) -> None:
    """BLEU with and without learning each reference after translating its source."""

    def translations(opened: Model, pairs: Sequence[TextPair], learns: bool) -> Iterator[str]:
        for pair in pairs:
            yield opened.translate(pair.source).text
            if learns:
                opened.learn(pair.source, pair.targets[0])

    with options.scratch_copy(model) as copy, Model(copy) as opened:
        pairs = _learnable(opened, source, target)
        references = [pair.targets[0] for pair in pairs]
        scores = [
            f"{bleu(list(translations(opened, pairs, learns)), references):.2f}"
            for learns in (False, True)
        ]
    print_table(("Sentences", "BLEU", "BLEU when learning"), [(f"{len(pairs):,}", *scores)])


def _learnable(model: Model, source: Path, target: Path) -> list[TextPair]:
    def fits(pair: TextPair) -> bool:
        sides = model.frontend.source(pair.source).words, model.frontend.target(pair.targets[0])
        return all(0 < len(side) <= MAX_PAIR_WORDS for side in sides)

    if pairs := list(filter(fits, read_pairs(CorpusFiles(source, (target,))))):
        return pairs
    raise InputError(f"{source}: no pair has 1 to {MAX_PAIR_WORDS} words a side")
