"""`hiero compact`."""

from pathlib import Path

import click

from hiero.resources import Resources
from hiero.tools.commands.options import resource_options


@click.command("compact")
@click.argument("model", type=click.Path(path_type=Path))
@click.option("--lm", is_flag=True, help="Replace the LM with one of the stored pairs alone.")
@resource_options
def command(model: Path, lm: bool, resources: Resources) -> None:
    """Fold updates into the compressed base. Translating goes on meanwhile."""
    from hiero.store.compaction import compact
    from hiero.store.model import Model

    with Model(model) as opened:
        compact(opened, resources, lm=lm)
        rules = opened.stats()["rules"]
    size = opened.folder.grammar.stat().st_size
    click.echo(f"Compacted: {rules:,} rules in {size / 1e6:,.1f} MB.", err=True)
