"""`hiero update`."""

from pathlib import Path

import click

from hiero.corpus.reading import CorpusFiles
from hiero.tools.commands.corpus_options import corpus_options


@click.command("update")
@click.argument("model", type=click.Path(path_type=Path))
@corpus_options()
@click.option("--remove", is_flag=True, help="Take these pairs out of the model.")
@click.option("--weight", type=click.IntRange(1), help="Count each pair this many times.")
def command(model: Path, files: CorpusFiles | None, remove: bool, weight: int | None) -> None:
    """Add sentence pairs to a model, or take them out: all of them or none."""
    if files is None:
        raise click.UsageError("give the pairs with --source and --target, or with --corpus")
    if len(files.targets) > 1:
        raise click.UsageError("give --target once")
    if remove and weight:
        raise click.UsageError("--remove takes a pair out with the weight that it was added with")
    from hiero.corpus.pairs import MAX_PAIR_WORDS
    from hiero.corpus.reading import read_pairs
    from hiero.store.model import Model
    from hiero.store.updating import add_pairs, remove_pairs
    from hiero.tools.progress import progress_display

    with Model(model) as opened, progress_display() as progress:
        pairs = read_pairs(files, opened.settings.source_lang, opened.settings.target_lang)
        if remove:
            summary = remove_pairs(opened, pairs, progress)
        else:
            summary = add_pairs(opened, pairs, weight or 1, progress)
        stats = opened.stats()
    done = f"{'Removed' if remove else 'Added'} {summary.pairs:,} pairs"
    click.echo(f"{done}; the model has {stats['rules']:,} rules.", err=True)
    if summary.empty or summary.long:
        click.echo(
            f"Skipped {summary.empty:,} with an empty side and {summary.long:,} with a side of "
            f"over {MAX_PAIR_WORDS} words.",
            err=True,
        )
    if stats["changed_pairs"] > max(1000, stats["pairs"] // 20):
        click.echo("`hiero compact` would now make the model smaller and faster.", err=True)
