"""`hiero update`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from hiero.errors import InputError
from hiero.pairs import MAX_PAIR_WORDS
from hiero.pipelines.updating.job import DEFAULT_TOLERANCE, UpdateJob
from hiero.tools.options.corpus import FILE, cleaning_options, corpus_options
from hiero.tools.options.resources import keep_lm_option, update_memory_option

if TYPE_CHECKING:
    from hiero.pipelines.updating.pipeline import Updated


@click.command("update")
@click.argument("model", type=click.Path(path_type=Path))
@corpus_options(required=False)
@click.option(
    "--name",
    metavar="NAME",
    help="Make this set equal to the pairs: add what is new, and take out what is gone.",
)
@click.option(
    "--learn",
    is_flag=True,
    help="Teach the pairs, as `learn` does: their wording is preferred from now on.",
)
@click.option("--remove", is_flag=True, help="Take these pairs, or the set NAME, out of the model.")
@click.option(
    "--weight", type=click.IntRange(1), help="Count each pair this many times, at most 100,000."
)
@click.option(
    "--former-reading",
    is_flag=True,
    help="With --remove: read the files as the first release did, unconfirmed targets included.",
)
@cleaning_options
@click.option(
    "--check",
    type=FILE,
    metavar="DEV",
    help="Keep the change only if BLEU holds on this file of pairs; else end with status 1.",
)
@click.option(
    "--tolerance",
    type=float,
    metavar="BLEU",
    default=DEFAULT_TOLERANCE,
    show_default=True,
    help="How far the score of --check may fall.",
)
@click.option("--dry-run", is_flag=True, help="Only report what would change.")
@keep_lm_option
@update_memory_option
@click.option(
    "--base",
    type=click.Path(path_type=Path),
    metavar="BASE",
    help="Instead, move a project to another base of the same languages.",
)
def command(model: Path, base: Path | None, **options: Any) -> None:
    """Add sentence pairs to a model, or take them out: all of them or none."""
    from hiero.tools.progress import progress_display, say

    if base is not None:
        _move(model, base, options)
        return
    try:
        job = UpdateJob(**options)
    except InputError as error:
        raise click.UsageError(str(error)) from None
    from hiero.pipelines.updating.pipeline import run_update

    with progress_display() as progress:
        updated = run_update(model, job, progress, say)
    _describe(job, updated)


def _move(model: Path, base: Path, options: dict[str, Any]) -> None:
    from hiero.pipelines.updating.moving import move_project
    from hiero.tools.progress import progress_display, say

    source = click.get_current_context().get_parameter_source
    given = (
        name
        for name in click.get_current_context().params
        if source(name) is click.ParameterSource.COMMANDLINE
    )
    if not {"model", "base", "memory"}.issuperset(given):
        raise click.UsageError("--base goes with no other option but --memory")
    with progress_display() as progress:
        move_project(model, base, options["memory"], progress, say)
    say(f"Moved {model} to the base {base}.")


def _describe(job: UpdateJob, updated: "Updated") -> None:
    summary = updated.summary
    verb = "Removed" if job.remove else "Learned" if job.learn else "Added"
    done = f"{verb} {summary.pairs if job.files else summary.removed:,} pairs"
    if job.name is not None and job.files:
        done += f", removed {summary.removed:,} and kept {summary.unchanged:,}"
    lines = [f"{done}; the model has {updated.rules:,} rules."]
    if summary.untranslated:
        lines.append(f"Skipped {summary.untranslated:,} whose target only repeats the source.")
    if summary.empty or summary.long:
        lines.append(
            f"Skipped {summary.empty:,} with an empty side and {summary.long:,} with a side of "
            f"over {MAX_PAIR_WORDS} words."
        )
    if job.dry_run:
        lines = ["Dry run: nothing was changed. The update would report:", *lines]
    elif job.name is not None:
        lines.append(f"This is change {summary.change}." if summary.change else "Nothing changed.")
    click.echo("\n".join(lines), err=True)
