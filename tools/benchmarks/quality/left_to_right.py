"""The main table of Watanabe, Tsukada and Isozaki (2006): normalized rules against phrases."""

import shutil
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, get_args

import click

from hiero.corpus.inputs import CorpusFiles, TextPair
from hiero.corpus.parallel import read_parallel
from hiero.documents.reading import read_pairs
from hiero.lm.estimating.estimation import estimate
from hiero.metrics.evaluation import Text, evaluate
from hiero.metrics.metric import Preparation
from hiero.model.files.folder import ModelFolder
from hiero.model.model import Model
from hiero.pairs import format_links
from hiero.pipelines.training.job import TrainingJob
from hiero.pipelines.training.pipeline import run_training
from hiero.pipelines.tuning.loop import tune
from hiero.pipelines.tuning.options import Method, TuneOptions
from hiero.resources import Resources
from hiero.settings import ModelSettings
from hiero.tools.benchmarks.harness import options
from hiero.tools.benchmarks.harness.tables import print_table

_COLUMNS = ("System", "Rules", "LM order", "Dev BLEU", "BLEU", "NIST", "BLEU gained (95%)", "p")
_FILES = (options.FILE, options.FILE)


@click.command("left-to-right", context_settings={"show_default": True})
@options.source_option
@options.target_option
@click.option("--alignments", type=options.FILE, help="Or else the corpus is aligned, once.")
@click.option("--dev", type=_FILES, metavar="SOURCE TARGET", required=True)
@click.option("--test", type=_FILES, metavar="SOURCE TARGET", required=True)
@click.option("--windows", type=options.numbers, default="7", help="A phrase system for each.")
@click.option("--lm-orders", type=options.numbers, default="3,5")
@click.option("--method", type=click.Choice(get_args(Method)), default=TuneOptions.method)
@click.option("--rounds", type=click.IntRange(0), default=TuneOptions.rounds)
def left_to_right(
    source: Path,
    target: Path,
    alignments: Path | None,
    dev: tuple[Path, Path],
    test: tuple[Path, Path],
    windows: tuple[int, ...],
    lm_orders: tuple[int, ...],
    **tuning: Any,
) -> None:
    """Train, tune and test the ACL 2006 paper's systems on tokenised text, without context models.

    Gains are over the first system with the same language model.
    """
    dev_pairs = list(read_pairs(CorpusFiles(dev[0], (dev[1],))))
    sources, references = zip(*read_parallel(test), strict=True)
    files = CorpusFiles(source, (target,), (alignments,) if alignments else ())
    chosen = TuneOptions(context=False, **tuning)

    def rows(scratch: Path) -> Iterator[Sequence[object]]:
        baselines: dict[int, Text] = {}
        for name, model, rules in _train_each(files, windows, scratch):
            for order in lm_orders:
                with options.scratch_copy(model) as copy:
                    dev_bleu = _tune_with_lm(copy, order, dev_pairs, chosen)
                    with Model(copy) as tuned:
                        output = Text(name, [tuned.translate(line).text for line in sources])
                baseline = baselines.setdefault(order, output)
                scores = _scores(output, baseline, Text(str(test[1]), references))
                yield name, f"{rules:,}", order, f"{dev_bleu:.2f}", *scores

    with tempfile.TemporaryDirectory(prefix="hiero-benchmark-") as scratch:
        print_table(_COLUMNS, rows(Path(scratch)))


def _train_each(
    files: CorpusFiles, windows: Sequence[int], scratch: Path
) -> Iterator[tuple[str, Path, int]]:
    """Yields each system's name, model and number of rules. Each model replaces the last."""
    systems = {
        f"Phrase, window {window}": ModelSettings(
            grammar="phrase", reordering="itg-window", reordering_limit=window
        )
        for window in windows
    } | {
        "Normalized-2": ModelSettings(grammar="normalized-2"),
        "Normalized-2 with orientations": ModelSettings(grammar="normalized-2", orientations=True),
    }
    model = scratch / "model"
    for name, settings in systems.items():
        summary = run_training(model, TrainingJob(files, settings), Resources(), lambda _: None)
        if not files.alignments:
            files = _write_aligned_corpus(model, scratch)
        yield name, model, summary.rules
        shutil.rmtree(model)


def _write_aligned_corpus(model: Path, folder: Path) -> CorpusFiles:
    """Writes out a model's pairs and alignments, so that later systems need not align again."""
    source, target, links = folder / "source", folder / "target", folder / "links"
    with (
        Model(model) as opened,
        source.open("w", encoding="utf-8") as sources,
        target.open("w", encoding="utf-8") as targets,
        links.open("w", encoding="utf-8") as alignments,
    ):
        for pair in opened.base.pairs():
            sources.write(f"{' '.join(pair.source)}\n" * pair.weight)
            targets.write(f"{' '.join(pair.target)}\n" * pair.weight)
            alignments.write(f"{format_links(pair.alignments[0])}\n" * pair.weight)
    return CorpusFiles(source, (target,), (links,))


def _tune_with_lm(model: Path, order: int, dev: Sequence[TextPair], chosen: TuneOptions) -> float:
    """Gives the model a language model of this order, tunes it, and returns its dev BLEU."""
    with Model(model) as opened:
        targets = (pair.target for pair in opened.base.pairs())
        estimate(targets, order, ModelFolder(model).lm, Resources())
    return tune(model, dev, chosen, Resources(), lambda _: None).dev_bleu


def _scores(output: Text, baseline: Text, reference: Text) -> tuple[str, str, str, str]:
    """The table's cells for BLEU, NIST, the BLEU gained over the baseline, and its p-value."""
    preparation = Preparation("none")
    own = evaluate(["bleu", "nist"], [output], [reference], preparation)
    scores = f"{own['bleu'].score:.2f}", f"{own['nist'].score:.2f}"
    if output is baseline:
        return *scores, "", ""
    gain = evaluate(["bleu"], [baseline, output], [reference], preparation)["bleu"].compare
    assert gain is not None
    low, high = gain.interval
    return *scores, f"{gain.difference:+.2f} ({low:+.2f} to {high:+.2f})", f"{gain.p_value:.3f}"
