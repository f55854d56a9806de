"""`hiero tune`."""

from pathlib import Path
from typing import Any, get_args

import click

from hiero.corpus.inputs import CorpusFiles, ask_for_corpus
from hiero.pipelines.tuning.options import Method, TuneOptions
from hiero.resources import Resources
from hiero.settings import MAX_BEAM
from hiero.tools.options.corpus import corpus_options
from hiero.tools.options.effort import effort_option
from hiero.tools.options.resources import finite, resource_options
from hiero.tools.progress import say


@click.command("tune", context_settings={"show_default": True})
@click.argument("model", type=click.Path(path_type=Path))
@corpus_options(alignments=False, references=True, required=False)
@click.option(
    "--method",
    type=click.Choice(get_args(Method)),
    default=TuneOptions.method,
    help="The optimiser.",
)
@click.option(
    "--rounds",
    type=click.IntRange(0, 100),
    default=TuneOptions.rounds,
    help="The most rounds of optimising; 0 keeps the weights.",
)
@click.option(
    "--seed",
    type=click.IntRange(min=0),
    default=TuneOptions.seed,
    help="For learning the networks, and for every optimiser but risk.",
)
@click.option(
    "--beam",
    type=click.IntRange(1, MAX_BEAM),
    default=TuneOptions.beam,
    help="The beam to decode with; best the one that you will translate with.",
)
@click.option(
    "--max-loss",
    type=click.FloatRange(0, 100),
    callback=finite,
    show_default="0.1",
    metavar="BLEU",
    help="Narrow the search, for speed, until it would lose more than this on the dev set.",
)
@click.option("--rerank", is_flag=True, help="Then train the reranker on 1,000-best lists.")
@click.option(
    "--context/--no-context",
    default=TuneOptions.context,
    help="First learn the context models that are missing.",
)
@effort_option
@resource_options
def command(model: Path, files: CorpusFiles | None, resources: Resources, **options: Any) -> None:
    """Choose the weights of MODEL that translate a dev set best.

    Without a dev set, a project is tuned on its own pairs.
    """
    from hiero.model.files.folder import ModelFolder
    from hiero.model.model import Model
    from hiero.pipelines.tuning.dev_set import read_dev_pairs
    from hiero.pipelines.tuning.loop import tune
    from hiero.pipelines.tuning.own_pairs import tune_on_own_pairs

    if options["effort"] and not (options["context"] and options["rounds"]):
        raise click.UsageError("--effort has no use with --no-context or --rounds 0")
    if files is None:
        if not ModelFolder(model).is_project:
            raise click.UsageError(ask_for_corpus())
        summary = tune_on_own_pairs(model, TuneOptions(**options), resources, say)
    else:
        with Model(model) as opened:
            settings = opened.base.settings
        pairs = read_dev_pairs(files, settings, say)
        summary = tune(model, pairs, TuneOptions(**options), resources, say)
    say(f"Tuned {model}: dev BLEU {summary.start_bleu:.2f} -> {summary.dev_bleu:.2f}", err=False)
