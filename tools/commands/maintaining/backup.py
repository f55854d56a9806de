"""`hiero backup`."""

from pathlib import Path

import click


@click.command("backup")
@click.argument("model", type=click.Path(path_type=Path))
@click.argument("copy", type=click.Path(path_type=Path))
@click.option("--force", is_flag=True, help="Replace a model at COPY, even one that is in use.")
def command(model: Path, copy: Path, force: bool) -> None:
    """Copy MODEL to the new folder COPY, as it is at one moment.

    Translating and updating go on meanwhile. To restore, back the copy up to the model with
    --force.
    """
    from hiero.model.model import Model

    with Model(model) as opened:
        opened.backup(copy, force=force)
    click.echo(f"Copied {model} to {copy}.", err=True)
