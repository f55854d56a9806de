"""`hiero translate`."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

import click

from hiero.daemon.protocol.access import UpdatePolicy
from hiero.daemon.protocol.counters import Counters
from hiero.daemon.protocol.models import model_names
from hiero.daemon.protocol.parsing import RequestParser
from hiero.daemon.protocol.records.selection import Selection
from hiero.daemon.protocol.session import Parser, Session
from hiero.daemon.transports.stdio.output_file import OutputFile
from hiero.daemon.transports.stdio.source import Source
from hiero.daemon.transports.stdio.streams import STDOUT, StandardStreams
from hiero.daemon.workers.patience import Patience
from hiero.errors import HieroError
from hiero.resources import ignore_progress
from hiero.tools.options.records import record_options
from hiero.tools.options.stream import stream_options
from hiero.tools.progress import progress_display, say
from hiero.translation.request import Request

_FILE = click.Path(path_type=Path, readable=False)


@click.command("translate")
@click.argument("model", type=click.Path(path_type=Path))
@click.option(
    "--then",
    type=click.Path(path_type=Path),
    metavar="MODEL",
    help="Translate each translation on with this model.",
)
@click.option("--input", "input_path", type=_FILE, metavar="FILE", help="Read this, not stdin.")
@click.option(
    "--output",
    "output_path",
    type=_FILE,
    metavar="FILE",
    help="Write this when it is whole. The same command goes on where it was stopped.",
)
@record_options
@stream_options(timeout=0, workers=None)
def command(
    model: Path,
    then: Path | None,
    input_path: Path | None,
    output_path: Path | None,
    selection: Selection | None,
    has_header: bool,
    form: str,
    defaults: Request,
    beam: int,
    cache: int | None,
    memory: int | None,
    workers: int | None,
    timeout: float,
    idle_seconds: float,
    read_only: bool,
) -> None:
    """Translate stdin to stdout, answering each line at once."""
    from hiero.daemon.transports.stdio.translating import translate_stream
    from hiero.daemon.workers.budget import Budget

    if selection and (form == "jsonl" or defaults.nbest):
        raise click.UsageError("--field, --column and --only go with neither --nbest nor jsonl")
    paths = list(dict.fromkeys(filter(None, (model, then))))
    second = paths.index(then) if then else None
    policy = UpdatePolicy(not read_only, refusal="translate was started with --read-only")
    parser: Parser = RequestParser(form == "jsonl", defaults, policy, model_names(paths), second)
    if selection:
        from hiero.daemon.protocol.record_parsing import RecordParser

        parser = RecordParser(selection, defaults, second, has_header)
    budget = Budget(paths, beam, cache, memory, form == "jsonl" and not read_only)
    source = Source(None if input_path == Path("-") else input_path)
    options = form, defaults, beam, selection, has_header, second, read_only
    shows_progress = output_path or (input_path and not os.isatty(STDOUT))
    with (
        progress_display() if shows_progress else nullcontext(ignore_progress) as progress,
        _writing(output_path, source, paths, options) as output,
    ):
        session = Session(parser, Counters(1), say)
        streams = StandardStreams(session, source, output, progress)
        translate_stream(streams, budget, workers, Patience(timeout, idle_seconds))
        if streams.is_terminated:
            message = f"stopped by SIGTERM after line {session.lines_answered:,}"
            if output:
                raise HieroError(message)
            say(f"warning: {message}; any later input is not translated")
    if session.lost_lines:
        click.get_current_context().exit(1)


@contextmanager
def _writing(
    path: Path | None, source: Source, models: list[Path], options: object
) -> Iterator[OutputFile | None]:
    """Yields the file to write, or None for stdout. A device or a pipe takes stdout's place."""
    if path is None or path in (Path("-"), Path("/dev/stdout")):
        yield None
        return
    if path.exists() and not path.is_file():
        os.dup2(os.open(path, os.O_WRONLY), STDOUT)
        yield None
        return
    from hiero.daemon.transports.stdio.job import job_name

    output = OutputFile(path, job_name(source, models, options))
    if output.done.replies:
        say(f"Going on after {output.done.replies:,} records that an earlier run finished.")
    try:
        yield output
        output.finish()
    except BaseException:
        if output.set_aside():
            say(f"{path} is not written yet; the same command goes on from here.")
        raise
