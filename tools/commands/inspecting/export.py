"""`hiero export`."""

import sys
from pathlib import Path

import click

_OF_RULES, _OF_PAIRS = ("moses", "cdec", "moses-reordering"), ("tsv", "tmx")


@click.command("export")
@click.argument("model_path", metavar="MODEL", type=click.Path(path_type=Path))
@click.option(
    "--format",
    "format_name",
    type=click.Choice([*_OF_RULES, *_OF_PAIRS]),
    default="moses",
    show_default=True,
    help="moses-reordering is a phrase model's mslr-bidirectional-fe table.",
)
@click.option(
    "--pairs", is_flag=True, help="Write the stored pairs instead, as tsv (by default) or tmx."
)
def command(model_path: Path, format_name: str, pairs: bool) -> None:
    """Write MODEL's rules as text, one a line, or its sentence pairs."""
    source = click.get_current_context().get_parameter_source("format_name")
    if pairs and source is click.ParameterSource.DEFAULT:
        format_name = "tsv"
    if format_name not in (_OF_PAIRS if pairs else _OF_RULES):
        raise click.UsageError("--pairs goes with --format tsv or tmx, and they with it")
    if pairs:
        from hiero.pipelines.exporting_pairs import export_pairs
        from hiero.tools.progress import say

        export_pairs(model_path, format_name, sys.stdout.buffer, say)
    else:
        from hiero.pipelines.exporting import export_model

        export_model(model_path, format_name, sys.stdout.buffer)
