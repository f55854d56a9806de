"""`hiero export`"""

import sys
from pathlib import Path

import click

from hiero.errors import InputError


@click.command("export")
@click.argument("model_path", metavar="MODEL", type=click.Path(path_type=Path))
@click.option(
    "--format",
    "format_name",
    type=click.Choice(["moses", "cdec", "moses-reordering"]),
    default="moses",
    show_default=True,
    help="moses-reordering is a phrase model's mslr-bidirectional-fe table.",
)
def command(model_path: Path, format_name: str) -> None:
    """Write MODEL's rules as text, one a line."""
    from hiero.formats.reordering import format_reordering
    from hiero.formats.tables import exported_format
    from hiero.settings import DecodeOptions
    from hiero.store.model import Model

    with Model(model_path, DecodeOptions()) as model:
        if format_name != "moses-reordering":
            lines = map(exported_format(format_name, model.settings).format, model.rules())
        elif model.settings.grammar == "phrase":
            lines = map(format_reordering, (rule for rule in model.rules() if rule.orientations))
        else:
            raise InputError(f"{model_path}: only a phrase model has a reordering table")
        sys.stdout.writelines(line + "\n" for line in lines)
