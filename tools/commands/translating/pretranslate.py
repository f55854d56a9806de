"""`hiero pretranslate`."""

import signal
import sys
from dataclasses import astuple
from pathlib import Path

import click

from hiero.documents.filling import Counts, Policy
from hiero.documents.pretranslating import FillOptions
from hiero.documents.registry import FILLABLE, KEYED, labels
from hiero.settings import MAX_BEAM, DecodeOptions
from hiero.tools.options.corpus import FILE, encoding_option
from hiero.tools.options.resources import MAX_WORKERS
from hiero.tools.options.stream import request_flag
from hiero.tools.progress import progress_display, say

_FORMATS = {one.name: one for one in FILLABLE}
_BILINGUAL = [one for one in FILLABLE if one.is_bilingual]
_DOCUMENTS = [one for one in FILLABLE if not one.has_entries]
_HELP = f"""Fill what is untranslated in a catalogue or an app's file, or translate a document.

Catalogues are {labels(_BILINGUAL, "and")}. An app's file in the source language, which is
{labels(KEYED)}, is merged into the output. Documents are {labels(_DOCUMENTS, "and")}. FILE may
also be a POT template, or a folder of any of these. New translations are marked for review, and
`hiero update` learns them only once that is done.
"""


@click.command("pretranslate", help=_HELP)
@click.argument("model", type=click.Path(path_type=Path))
@click.argument("file", type=FILE)
@click.option(
    "--output",
    "-o",
    type=FILE,
    metavar="FILE",
    required=True,
    help="Where to write: a folder for a folder, or - for stdout. "
    f"For {labels(_BILINGUAL, 'and')}, it may be FILE itself.",
)
@click.option(
    "--format",
    "format_name",
    type=click.Choice(list(_FORMATS)),
    help="The kind of FILE, if its name does not say; for a folder, the only kind to take.",
)
@encoding_option
@request_flag("min_confidence")
@click.option(
    "--replace-fuzzy",
    is_flag=True,
    help="Translate anew the entries that are marked for review, such as msgmerge's guesses.",
)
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
    format_name: str | None,
    encoding: str | None,
    min_confidence: float,
    replace_fuzzy: bool,
    beam: int,
    workers: int | None,
) -> None:
    from hiero.pipelines.pretranslating.job import PretranslatingJob, run_pretranslating
    from hiero.pipelines.pretranslating.outputs import STREAM

    format = _FORMATS[format_name] if format_name else None
    fill_options = FillOptions(format, encoding, policy=Policy(min_confidence, replace_fuzzy))
    # SIGTERM must unwind the stack, which removes unfinished files. By default it would not.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    with progress_display() as progress:
        job = PretranslatingJob(
            model, file, output, fill_options, DecodeOptions(beam=beam), workers
        )
        results = run_pretranslating(job, progress, say)
    for task, result in results:
        for note in result.notes:
            say(note)
        own, has_entries = result.counts, task.has_entries
        counts = f": filled {own.filled:,} for review, and kept {own.kept:,} as they were"
        if output == STREAM:
            sys.stdout.buffer.write(result.data)
        else:
            say(f"Wrote {task.output}{counts if has_entries else ''}.")
        if min_confidence:
            left = "empty" if has_entries else "in the source language"
            say(f"Left {own.withheld:,} {left}, with a confidence below {min_confidence:g}.")
    catalogues = [result.counts for task, result in results if task.has_entries]
    if catalogues and output != STREAM:
        say(_summary(catalogues))


def _summary(files: list[Counts]) -> str:
    total = Counts(*map(sum, zip(*map(astuple, files), strict=True)))
    return (
        f"In {len(files):,} file{'s' * (len(files) > 1)}: {total.filled:,} filled, "
        f"{total.recalled:,} of them from memory; {total.kept:,} kept; "
        f"{total.filled + total.unreviewed:,} left for review."
    )
