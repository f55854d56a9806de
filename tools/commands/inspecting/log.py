"""`hiero log`."""

import json
from pathlib import Path

import click


@click.command("log")
@click.argument("model", type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print one JSON array.")
def command(model: Path, as_json: bool) -> None:
    """List the changes to a model, oldest first, with the numbers that `hiero revert` takes."""
    from contextlib import closing

    from hiero.documents.dates import iso_date
    from hiero.model.base import open_store_of
    from hiero.model.files.folder import ModelFolder

    with closing((store := open_store_of(ModelFolder(model))).database), store.reading():
        changes = store.history.changes()
    if as_json:
        rows = [
            one._asdict() | {"time": iso_date(one.time), "name": one.name or None}
            for one in changes
        ]
        click.echo(json.dumps(rows, ensure_ascii=False))
        return
    for one in changes:
        action = f"{one.action} {one.reverts or ''}"
        counts = f"{f'+{one.added}':>7} {f'-{one.removed}':>7}"
        click.echo(
            f"{one.number:<5} {iso_date(one.time)}  {action:<12}{counts}  {one.name}".rstrip()
        )
