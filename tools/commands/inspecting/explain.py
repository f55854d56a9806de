"""`hiero explain`."""

import os
from pathlib import Path

import click

from hiero.errors import InputError

# The alignment is drawn as a grid, which grows with the square of the length.
MAX_CHARACTERS = 2_000


@click.command("explain")
@click.argument("model_path", metavar="MODEL", type=click.Path(path_type=Path))
@click.argument("sentence")
@click.option("--html", is_flag=True, help="Print one self-contained web page instead.")
def command(model_path: Path, sentence: str, html: bool) -> None:
    """Show the rules, alignment and features behind one translation."""
    from hiero.model.model import Model
    from hiero.tools.explaining.page import render_page
    from hiero.tools.explaining.report import build_report
    from hiero.tools.explaining.terminal import format_report

    if len(sentence) > MAX_CHARACTERS:
        raise InputError(f"the sentence is over {MAX_CHARACTERS:,} characters long")
    sentence = os.fsencode(sentence).decode("utf-8", "replace")
    with Model(model_path) as model:
        report = build_report(
            sentence, model.translate(sentence, explain=True), model.project.weights
        )
    click.echo(render_page(report) if html else format_report(report))
