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
@resource_options
def command(
    model: Path, lm: bool, texts: tuple[Path, ...], full: bool, resources: Resources
) -> None:
    """Gather updates to take less room. Translating and learning go on meanwhile."""
    from hiero.model.model import Model
    from hiero.pipelines.compaction import compact
    from hiero.pipelines.language_models import renew_language_models

    with Model(model) as opened:
        if lm or texts:
            for news in renew_language_models(opened.base, resources, texts):
                click.echo(news, err=True)
        compact(opened.base, resources, full=full)
        rules = opened.stats()["rules"]
        size = opened.base.folder.grammar.stat().st_size
    click.echo(f"Compacted: {rules:,} rules in {size / 1e6:,.1f} MB.", err=True)
