"""`hiero compact`."""

from pathlib import Path

import click

from hiero.resources import Resources
from hiero.tools.options.resources import resource_options


@click.command("compact")
@click.argument("model", type=click.Path(path_type=Path))
@click.option(
    "--lm",
    is_flag=True,
    help="Estimate the language models with the pairs added since, and shrink large ones.",
)
@click.option(
    "--lm-text",
    "texts",
    type=click.Path(path_type=Path),
    metavar="FILE",
    multiple=True,
    help="Estimate them from the stored pairs and this text instead. May repeat.",
)
@click.option("--full", is_flag=True, help="Build the whole grammar again from the stored pairs.")
@click.option(
    "--drop-history",
    is_flag=True,
    help="Delete the text of all that was taken out. No change so far can then be reverted.",
)
@resource_options
def command(
    model: Path,
    lm: bool,
    texts: tuple[Path, ...],
    full: bool,
    drop_history: bool,
    resources: Resources,
) -> None:
    """Gather updates to take less room. Translating and learning go on meanwhile."""
    from hiero.errors import InputError
    from hiero.model.model import Model
    from hiero.pipelines import compaction
    from hiero.pipelines.language_models import is_stale, renew_language_models

    with Model(model) as opened:
        project = opened.project
        if project.is_separate and texts:
            raise InputError(f"{model}: a project takes no --lm-text; give that to its base")
        if drop_history:
            compaction.drop_history(project)
        if project.is_separate:
            compaction.compact_project(project)
        else:
            if lm or texts or is_stale(project):
                for news in renew_language_models(opened.base, resources, texts):
                    click.echo(news, err=True)
            compaction.compact(opened.base, resources, full=full)
        rules = opened.stats()["rules"]
        size = project.folder.grammar.stat().st_size
    held = "the project takes" if project.is_separate else f"{rules:,} rules in"
    click.echo(f"Compacted: {held} {size / 1e6:,.1f} MB.", err=True)
