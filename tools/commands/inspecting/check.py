"""`hiero check`."""

from pathlib import Path

import click


@click.command("check")
@click.argument("model", type=click.Path(path_type=Path))
def command(model: Path) -> None:
    """Verify every block and count of a model."""
    from hiero.model.model import Model
    from hiero.pipelines.checking import check
    from hiero.tools.progress import progress_display

    with Model(model) as opened, progress_display() as progress:
        project = opened.project
        check(project, progress)
        state = project.base.store.state
    click.echo(f"ok: {state.rules:,} rules from {state.pairs:,} pairs")
