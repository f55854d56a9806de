"""`hiero pretranslate`."""

import signal
import sys
from pathlib import Path

import click

from hiero.documents.pretranslating import KINDS, Reading
from hiero.settings import MAX_BEAM, DecodeOptions
from hiero.tools.options.corpus import FILE, encoding_option
from hiero.tools.options.resources import MAX_WORKERS
from hiero.tools.progress import progress_display, say


@click.command("pretranslate")
@click.argument("model", type=click.Path(path_type=Path))
@click.argument("file", type=FILE)
@click.option(
    "--output",
    "-o",
    type=FILE,
    metavar="FILE",
    required=True,
    help="Where to write: a folder for a folder, or - for stdout. For PO and XLIFF, it may be "
    "FILE itself.",
)
@click.option(
    "--format",
    "kind",
    type=click.Choice(list(KINDS)),
    help="The kind of FILE, if its name does not say; for a folder, the only kind to take.",
)
@encoding_option
@click.option(
    "--beam",
    type=click.IntRange(1, MAX_BEAM),
    default=DecodeOptions.beam,
    show_default=True,
    metavar="N",
    help="Wider is slower, and makes fewer search errors.",
)
@click.option(
    "--workers",
    type=click.IntRange(1, MAX_WORKERS),
    metavar="N",
    help="Processes that translate. The output is the same for any number.  "
    "[default: one a core, as memory allows]",
)
def command(
    model: Path,
    file: Path,
    output: Path,
    kind: str | None,
    encoding: str | None,
    beam: int,
    workers: int | None,
) -> None:
    """Fill what is untranslated in a PO, POT or XLIFF file, or translate a document.

    Documents are HTML, Markdown, SRT or plain text. FILE may be a folder of any of these. New
    translations are marked for review, and `hiero update` learns them only once that is done.
    """
    from hiero.pipelines.pretranslating.job import PretranslatingJob, run_pretranslating
    from hiero.pipelines.pretranslating.outputs import STREAM

    reading, options = Reading(kind, encoding), DecodeOptions(beam=beam)
    # Unwinding, unlike the default, removes the unfinished files.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    with progress_display() as progress:
        job = PretranslatingJob(model, file, output, reading, options, workers)
        results = run_pretranslating(job, progress, say)
    for task, result in results:
        for note in result.notes:
            say(note)
        counts = f": filled {result.filled:,} for review, and kept {result.kept:,} as they were"
        if output == STREAM:
            sys.stdout.buffer.write(result.data)
        else:
            say(f"Wrote {task.output}{counts if task.is_bilingual else ''}.")
