"""`hiero export`."""

import sys
from pathlib import Path

import click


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
    from hiero.pipelines.exporting import export_model

    export_model(model_path, format_name, sys.stdout.buffer)
