"""The path that the README advises, end to end: each project is trained over a tuned base."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

import click
import numpy as np

from hiero.corpus.inputs import CorpusFiles, TextPair
from hiero.documents.reading import read_pairs
from hiero.errors import InputError
from hiero.model.model import Model
from hiero.model.updating import add_pairs
from hiero.pipelines.training.job import TrainingJob
from hiero.pipelines.training.pipeline import run_training
from hiero.resources import Resources
from hiero.tools.benchmarks.harness import options
from hiero.tools.benchmarks.harness.tables import bleu, print_table
from hiero.tools.benchmarks.quality.judging import Judge, Outcome

_WAYS = {
    "tuned": "Project, `train --base --tune`",
    "project": "Project, untuned",
    "learn": "Copy of the base, `update --learn`",
    "base": "The base alone",
    "alone": "The project's pairs alone",
}
_THRESHOLDS = (0.0, 0.5, 0.6, 0.7, 0.8, 0.9)


@click.command()
@options.model_argument
@click.argument("folders", nargs=-1, required=True, type=options.MODEL)
@click.option("--test", default="test.po", show_default=True, help="The file to translate.")
@click.option(
    "--way",
    "ways",
    type=click.Choice(list(_WAYS)),
    multiple=True,
    default=list(_WAYS),
    help="How a project's pairs are used. May repeat; the first is reported in full.",
)
@click.option("--worst", type=click.IntRange(0), default=0, help="Print this many outputs.")
def projects(
    model: Path, folders: Sequence[Path], test: str, ways: Sequence[str], worst: int
) -> None:
    """Use the train.po of each folder with the base MODEL, and judge the translations of --test."""
    found = {way: [_outcomes(model, folder, test, way) for folder in folders] for way in ways}
    print_table(
        ("Model", *(folder.name for folder in folders), "chrF", "Negation faults", "Padded"),
        (_quality(_WAYS[way], by_project) for way, by_project in found.items()),
    )
    outcomes = [one for project in found[ways[0]] for one in project]
    for report in (_report_confidence, _report_warnings):
        click.echo()
        report(outcomes)
    ranked = sorted(outcomes, key=lambda one: (not one.is_turned, not one.is_padded, one.chrf))
    for one in ranked[:worst]:
        found_text, codes = one.translation.text, sorted({w.code for w in one.translation.warnings})
        click.echo(f"\n{one.source}\n{one.reference}\n{found_text}")
        click.echo(f"chrF {one.chrf:.2f}, confidence {one.translation.confidence:.2f} {codes}")


def _outcomes(base: Path, folder: Path, test: str, way: str) -> list[Outcome]:
    with _project(base, folder / "train.po", way) as model:
        judge = Judge(model.base)
        return [
            judge.outcome(
                pair.source, pair.targets[0], model.translate(pair.source, context=pair.context)
            )
            for pair in _pairs(model, folder / test)
        ]


@contextmanager
def _project(base: Path, catalogue: Path, way: str) -> Iterator[Model]:
    with Model(base) as model:
        if not (settings := model.base.settings).checks_meaning:
            raise InputError(f"{base}: is not a hierarchical model of raw text")
    files = CorpusFiles(corpora=(catalogue,))
    with ExitStack() as stack:
        path = base
        if way == "learn":
            path = stack.enter_context(options.scratch_copy(base))
        elif way != "base":
            path = Path(stack.enter_context(TemporaryDirectory())) / "project"
            job = TrainingJob(files, base=base, tune=way == "tuned")
            job = TrainingJob(files, settings) if way == "alone" else job
            run_training(path, job, Resources(), lambda _: None)
        model = stack.enter_context(Model(path))
        if way == "learn":
            add_pairs(model.project, _pairs(model, catalogue), kind="lesson")
        yield model


def _pairs(model: Model, catalogue: Path) -> Iterator[TextPair]:
    settings = model.base.settings
    return read_pairs(CorpusFiles(corpora=(catalogue,)), settings.source_lang, settings.target_lang)


def _quality(name: str, by_project: Sequence[Sequence[Outcome]]) -> Sequence[object]:
    scores = (
        bleu([one.translation.text for one in own], [one.reference for one in own], raw=True)
        for own in by_project
    )
    outcomes = [one for own in by_project for one in own]
    return (
        name,
        *(f"{score:.2f}" for score in scores),
        f"{mean(one.chrf for one in outcomes):.3f}",
        sum(one.is_turned for one in outcomes),
        sum(one.is_padded for one in outcomes),
    )


def _report_confidence(outcomes: Sequence[Outcome]) -> None:
    from scipy.stats import spearmanr

    said = np.array([one.translation.confidence for one in outcomes])
    got = np.array([one.chrf for one in outcomes])
    quarters = filter(len, np.array_split(np.argsort(said, kind="stable"), 4))
    bias = max(abs(np.mean(said[quarter] - got[quarter])) for quarter in quarters)
    print_table(
        ("Messages", "Spearman", "Worst quarter's bias"),
        [(len(outcomes), f"{spearmanr(said, got).statistic:.3f}", f"{bias:.3f}")],
    )
    click.echo()
    print_table(
        ("Confidence from", "Pass", "Their chrF", "Equal to the reference"),
        (
            (threshold, f"{passing.mean():.0%}", f"{got[passing].mean():.2f}", f"{exact:.0%}")
            for threshold in _THRESHOLDS
            if (passing := said >= threshold).any()
            for exact in [np.mean(got[passing] == 1)]
        ),
    )


def _report_warnings(outcomes: Sequence[Outcome]) -> None:
    def share(part: int, whole: int) -> str:
        return f"{part / whole:.0%} of {whole:,}" if whole else ""

    rows = []
    for code in outcomes[0].warned:
        tallies = [one.warned[code] for one in outcomes]
        right = sum(len(one.flagged & one.faulty) for one in tallies)
        flagged, faulty = (sum(map(len, sets)) for sets in zip(*tallies, strict=True))
        rows.append((code, share(right, flagged), share(right, faulty)))
    print_table(("Warning", "Precision", "Recall"), rows)
