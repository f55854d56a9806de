"""`hiero revert`."""

from pathlib import Path

import click

from hiero.tools.options.resources import keep_lm_option, update_memory_option


@click.command("revert")
@click.argument("model", type=click.Path(path_type=Path))
@click.argument("number", type=click.IntRange(1))
@keep_lm_option
@update_memory_option
def command(model: Path, number: int, keep_lm: bool, memory: int | None) -> None:
    """Undo the change NUMBER of `hiero log`. Later changes stay."""
    from hiero.model.model import Model
    from hiero.model.reverting import revert
    from hiero.pipelines.language_models import is_stale, renew_after_removal
    from hiero.settings import DecodeOptions
    from hiero.tools.progress import progress_display, say

    with Model(model, DecodeOptions(memory=memory)) as opened:
        change = revert(opened.project, number)
        was_stale = is_stale(opened.project)
    if change.added or change.removed:
        counts = f"took out {change.removed:,} and put back {change.added:,}"
        say(f"Reverted change {number}: {counts}. This is change {change.number}.")
    else:
        say(f"Nothing changed: all of change {number} is undone already.")
    if was_stale:
        with progress_display() as progress:
            renew_after_removal(model, memory, progress, say, only_tells=keep_lm)
