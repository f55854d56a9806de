"""How much tuning varies, and what each feature adds."""

import time
from collections.abc import Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, get_args

import click

from hiero.corpus.inputs import CorpusFiles
from hiero.corpus.parallel import read_parallel
from hiero.documents.reading import read_pairs
from hiero.errors import InputError
from hiero.model.model import Model
from hiero.pipelines.tuning.loop import TuneOptions, tune
from hiero.pipelines.tuning.options import Method
from hiero.resources import Resources
from hiero.tools.benchmarks.harness import options
from hiero.tools.benchmarks.harness.tables import bleu, is_raw, print_table


@click.command()
@options.model_argument
@options.source_option
@options.target_option
@click.option("--test", type=(options.FILE, options.FILE), metavar="SOURCE TARGET")
@click.option("--seeds", type=options.numbers, default="1", show_default=True)
@click.option("--method", type=click.Choice(get_args(Method)), default=TuneOptions.method)
@click.option("--rounds", type=click.IntRange(0), default=TuneOptions.rounds, show_default=True)
@click.option(
    "--without",
    multiple=True,
    default=[""],
    metavar="PATTERNS",
    help="Hold these features at zero, as in 'order_*,class_lm'. Repeat for more rows.",
)
def tuning(
    model: Path,
    source: Path,
    target: Path,
    test: tuple[Path, Path] | None,
    seeds: tuple[int, ...],
    without: tuple[str, ...],
    **settings: Any,
) -> None:
    """Tune copies of MODEL, from its present weights, on --source and --target."""
    dev = list(read_pairs(CorpusFiles(source, (target,))))
    with Model(model) as opened:
        choices = {patterns: _matching(opened.base.feature_names, patterns) for patterns in without}

    def row(patterns: str, seed: int) -> Sequence[object]:
        chosen = replace(TuneOptions(**settings), seed=seed, zeroed=choices[patterns])
        with options.scratch_copy(model) as copy:
            started = time.process_time()
            summary = tune(copy, dev, chosen, Resources(), lambda _: None)
            seconds = time.process_time() - started
            tested = f"{_test_bleu(copy, test):.2f}" if test else ""
        return patterns, seed, f"{summary.dev_bleu:.2f}", tested, f"{seconds:,.0f}"

    rows = (row(patterns, seed) for patterns in choices for seed in seeds)
    print_table(("Without", "Seed", "Dev BLEU", "Test BLEU", "CPU-s"), rows)


def _matching(names: Sequence[str], patterns: str) -> tuple[str, ...]:
    found = []
    for pattern in filter(None, patterns.split(",")):
        if not (matches := [name for name in names if fnmatchcase(name, pattern)]):
            raise InputError(f"the model has no feature like {pattern!r}")
        found += matches
    return tuple(found)


def _test_bleu(model: Path, files: tuple[Path, Path]) -> float:
    sources, references = zip(*read_parallel(files), strict=True)
    with Model(model) as opened:
        translations = [opened.translate(source).text for source in sources]
        return bleu(translations, references, is_raw(opened))
