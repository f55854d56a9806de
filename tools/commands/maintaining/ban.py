"""`hiero ban`."""

from pathlib import Path

import click


@click.command("ban")
@click.argument("model", type=click.Path(path_type=Path))
@click.argument("source", required=False)
@click.argument("target", required=False)
@click.option("--remove", is_flag=True, help="Lift the ban.")
def command(model: Path, source: str | None, target: str | None, remove: bool) -> None:
    """Keep one rule out of translations, or with no rule list the bans.

    Write SOURCE and TARGET as `hiero rules` shows them.
    """
    if target is None and (source is not None or remove):
        raise click.UsageError("give the rule's SOURCE and TARGET")
    from hiero.model.editing import ban_rule, unban_rule
    from hiero.model.model import Model

    with Model(model) as opened:
        project = opened.project
        if source is not None and target is not None:
            (unban_rule if remove else ban_rule)(project, source, target)
            return
        with project.store.reading():
            bans = project.store.controls.bans()
    for _, *sides in bans:
        click.echo(" ||| ".join(sides))
