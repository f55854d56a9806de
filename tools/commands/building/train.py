"""`hiero train`: build a model from a parallel corpus."""

import signal
import sys
from contextlib import nullcontext
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, get_args

import click

from hiero.alignment.methods import DEFAULT_METHODS, METHOD_NAMES
from hiero.errors import InputError
from hiero.pipelines.training.job import DEFAULT_LM_ORDER, LONGEST_PHRASE, TrainingJob
from hiero.resources import Resources
from hiero.settings import GrammarKind, ModelSettings, Reordering
from hiero.tools.commands.building.head_finalize import Steps
from hiero.tools.options.corpus import FILE, cleaning_options, corpus_options
from hiero.tools.options.effort import effort_option
from hiero.tools.options.resources import resource_options
from hiero.tools.progress import say


def _methods(ctx: click.Context, param: click.Parameter, text: str | None) -> tuple[str, ...]:
    return () if text is None else tuple(sorted({name.strip() for name in text.split(",")}))


@click.command("train")
@click.argument("model", type=click.Path(path_type=Path))
@corpus_options(required=False)
@corpus_options("dev-", references=True)
@click.option("--tune", is_flag=True, help="With no dev set: hold pairs out, tune, then add them.")
@effort_option
@cleaning_options
@click.option(
    "--base",
    type=click.Path(path_type=Path),
    metavar="BASE",
    help="Make a small project over this model, which is only read. The pairs may be left out.",
)
@click.option("--name", metavar="NAME", help="With --base: make the pairs a set, as `update` does.")
@click.option("--source-lang", metavar="CODE", help="With --target-lang: take and give raw text.")
@click.option("--target-lang", metavar="CODE", help="The target's language, such as en or pt-BR.")
@click.option(
    "--source-format",
    type=click.Choice(["text", "tree"]),
    help="tree: source lines, here and when translating, are Penn-bracketed trees.",
)
@click.option(
    "--grammar",
    type=click.Choice(get_args(GrammarKind)),
    help=f"The kind of rules.  [default: {ModelSettings.grammar}]",
)
@click.option(
    "--max-phrase-length",
    type=click.IntRange(1, LONGEST_PHRASE),
    help=f"Longest side of a rule without gaps.  [default: {ModelSettings.max_phrase_length}]",
)
@click.option(
    "--reordering",
    type=click.Choice(get_args(Reordering)),
    help="For --grammar phrase: the constraint on word order.  [default: ibm]",
)
@click.option(
    "--orientations",
    is_flag=True,
    help="For a normalized grammar: add the orientation and distortion features of phrases.",
)
@click.option(
    "--distortion-limit",
    "reordering_limit",
    type=click.IntRange(-1, 1000),
    help="Longest jump between phrases, or widest span of a rule; -1 is no limit.  "
    f"[default: {ModelSettings.reordering_limit}]",
)
@click.option("--head-final", type=Steps(), help="reorder, lexical or reorder,lexical.")
@click.option("--hf-feature", is_flag=True, help="For --grammar tree: reward head-final order.")
@click.option(
    "--sentence-lexicon",
    is_flag=True,
    help="Also count inserted and deleted words against the whole sentence.",
)
@click.option(
    "--min-count",
    type=click.IntRange(1, 1_000_000),
    help="Prune rules with gaps that were seen fewer times than this.",
)
@click.option(
    "--max-rules-per-source",
    type=click.IntRange(1, 1_000_000),
    help="Prune all but this many of each source side's commonest rules.",
)
@click.option(
    "--align-with",
    metavar="METHODS",
    callback=_methods,
    help=f"The alignments that rules come from, with commas: any of {METHOD_NAMES}.  "
    f"[default: {','.join(DEFAULT_METHODS)}]",
)
@click.option("--lm", type=FILE, metavar="FILE", help="Use this ARPA file or KenLM binary.")
@click.option(
    "--lm-order",
    type=int,
    help=f"The language model's longest n-gram, 2 to 6.  [default: {DEFAULT_LM_ORDER}]",
)
@click.option(
    "--lm-text",
    "lm_texts",
    type=FILE,
    metavar="FILE",
    multiple=True,
    help="More text for the language model, besides the target side; repeat for several.",
)
@click.option("--force", is_flag=True, help="Replace the model that is there.")
@click.option(
    "--scheduler",
    metavar="ADDRESS",
    help="Align, count n-grams and extract rules on a Dask cluster.",
)
@resource_options
def command(model: Path, scheduler: str | None, resources: Resources, **options: Any) -> None:
    """Build MODEL, a folder, from sentences and their translations.

    If training is interrupted, the same command goes on from where it stopped.
    """
    chosen = {field.name: options.pop(field.name, None) for field in fields(ModelSettings)}
    settings = ModelSettings(**{name: value for name, value in chosen.items() if value is not None})
    try:
        job = TrainingJob(settings=settings, **options)
    except InputError as error:
        raise click.UsageError(str(error)) from None

    from hiero.pipelines.cluster import cluster_executor
    from hiero.pipelines.training.pipeline import run_training
    from hiero.tools.training_summary import describe

    # SystemExit unwinds the stack and so removes temporary files, which a plain SIGTERM would not.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    with nullcontext() if scheduler is None else cluster_executor(scheduler) as executor:
        try:
            summary = run_training(model, job, replace(resources, executor=executor), say)
        except KeyboardInterrupt:
            if not job.base:
                say("Interrupted. The same command goes on from here.")
            raise
    for line in describe(model, job, summary):
        say(line)
