"""`hiero translate`."""

import functools
from pathlib import Path

import click

from hiero.tools.options.stream import stream_options
from hiero.translation.request import Request


@click.command("translate")
@click.argument("model", type=click.Path(path_type=Path))
@stream_options(timeout=0, workers=None)
def command(
    model: Path,
    form: str,
    defaults: Request,
    beam: int,
    cache: int | None,
    memory: int | None,
    workers: int | None,
    timeout: float,
) -> None:
    """Translate stdin to stdout, answering each line at once."""
    from hiero.daemon.protocol.models import model_names
    from hiero.daemon.protocol.parsing import RequestParser
    from hiero.daemon.transports.stdio.translating import translate_stdin
    from hiero.daemon.workers.budget import Budget

    budget = Budget([model], beam, cache, memory, form == "jsonl")
    parser = RequestParser(form == "jsonl", defaults, models=model_names([model]))
    if translate_stdin(budget, parser, workers, timeout, functools.partial(click.echo, err=True)):
        click.get_current_context().exit(1)
