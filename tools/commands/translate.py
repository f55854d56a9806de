"""`hiero translate`."""

import functools
from pathlib import Path

import click

from hiero.settings import DecodeOptions
from hiero.tools.commands.stream_options import stream_options


@click.command("translate")
@stream_options(timeout=0)
def command(
    model: Path, form: str, nbest: int, beam: int, cache: int, workers: int, timeout: float
) -> None:
    """Translate stdin to stdout, answering each line at once."""
    from hiero.daemon.counters import Counters
    from hiero.daemon.parsing import RequestParser
    from hiero.daemon.session import Session

    options = DecodeOptions(beam=beam, cache_bytes=cache)
    counters = Counters(workers)
    report = functools.partial(click.echo, err=True)
    session = Session(RequestParser(form == "jsonl", nbest), counters, report)
    # Only a translation in another process can be stopped, so a time limit takes a worker.
    if workers == 1 and not timeout:
        from hiero.daemon.stdio import translate_here

        translate_here(model, options, session)
    else:
        from hiero.daemon.backend import BackendSettings, run_front_end
        from hiero.daemon.stdio_pool import translate_in_workers

        settings = BackendSettings(model, options, workers, timeout)
        run_front_end(functools.partial(translate_in_workers, session), settings, counters, report)
    if session.lost_lines:
        click.get_current_context().exit(1)
