"""`hiero info`."""

import json
from pathlib import Path

import click


@click.command("info")
@click.argument("model", type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def command(model: Path, as_json: bool) -> None:
    """Show what a model holds and how it was made."""
    from hiero.model.inspection import describe
    from hiero.model.model import Model

    with Model(model) as opened:
        facts = describe(opened)
    if as_json:
        click.echo(json.dumps(facts, ensure_ascii=False))
        return
    del facts["weights"]
    for name, value in facts.items():
        click.echo(f"{name.replace('_', ' '):<22}{_readable(value)}")


def _readable(value: object) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case int():
            return f"{value:,}"
        case dict():
            return ", ".join(f"{name} ({size:,})" for name, size in value.items()) or "none"
        case tuple():
            return ",".join(value) or "none"
    return str(value or "none")
