"""`hiero update`."""

from pathlib import Path

import click

from hiero.corpus.inputs import CorpusFiles
from hiero.tools.options.corpus import corpus_options


@click.command("update")
@click.argument("model", type=click.Path(path_type=Path))
@corpus_options()
@click.option(
    "--learn",
    is_flag=True,
    help="Teach the pairs, as `learn` does: their wording is preferred from now on.",
)
@click.option("--remove", is_flag=True, help="Take these pairs out of the model.")
@click.option(
    "--weight", type=click.IntRange(1), help="Count each pair this many times, at most 100,000."
)
@click.option(
    "--former-reading",
    is_flag=True,
    help="With --remove: read the files as the first release did, unconfirmed targets included.",
)
def command(
    model: Path,
    files: CorpusFiles | None,
    learn: bool,
    remove: bool,
    weight: int | None,
    former_reading: bool,
) -> None:
    """Add sentence pairs to a model, or take them out: all of them or none."""
    if files is None:
        raise click.UsageError("give the pairs with --source and --target, or with --corpus")
    if len(files.targets) > 1:
        raise click.UsageError("give --target once")
    if remove and learn:
        raise click.UsageError("give --learn or --remove, not both")
    if remove and weight:
        raise click.UsageError("--remove takes a pair out with the weight that it was added with")
    if former_reading and not remove:
        raise click.UsageError("--former-reading needs --remove")
    from hiero.documents.reading import read_pairs
    from hiero.model.model import Model
    from hiero.model.teaching import learn_all
    from hiero.model.updating import add_pairs
    from hiero.pairs import MAX_PAIR_WORDS
    from hiero.pipelines.removing import remove_files
    from hiero.tools.progress import progress_display, say

    with Model(model) as opened, progress_display() as progress:
        project = opened.project
        if remove:
            summary = remove_files(project, files, former_reading, progress, say)
        else:
            settings = project.base.settings
            pairs = read_pairs(files, settings.source_lang, settings.target_lang, say)
            summary = (learn_all if learn else add_pairs)(project, pairs, weight or 1, progress)
        stats = opened.stats()
    done = f"{'Removed' if remove else 'Learned' if learn else 'Added'} {summary.pairs:,} pairs"
    click.echo(f"{done}; the model has {stats['rules']:,} rules.", err=True)
    if summary.untranslated:
        click.echo(
            f"Skipped {summary.untranslated:,} whose target only repeats the source.", err=True
        )
    if summary.empty or summary.long:
        click.echo(
            f"Skipped {summary.empty:,} with an empty side and {summary.long:,} with a side of "
            f"over {MAX_PAIR_WORDS} words.",
            err=True,
        )
