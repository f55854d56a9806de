"""`hiero glossary`."""

from pathlib import Path

import click

from hiero.corpus.inputs import CorpusFiles, TextPair
from hiero.tools.options.corpus import corpus_options
from hiero.tools.progress import say


@click.command("glossary")
@click.argument("model", type=click.Path(path_type=Path))
@click.argument("term", required=False)
@click.argument("translation", required=False)
@corpus_options(alignments=False, required=False)
@click.option("--remove", is_flag=True, help="Take the terms out of the glossary.")
def command(
    model: Path, term: str | None, translation: str | None, files: CorpusFiles | None, remove: bool
) -> None:
    """Make TERM always come out as TRANSLATION, or with no term list the glossary.

    Many terms can be read from files, as sentence pairs are.
    """
    if term is not None and files is not None:
        raise click.UsageError("give one TERM or files of terms, not both")
    if term is not None and translation is None and not remove:
        raise click.UsageError("give the term's TRANSLATION")
    if remove and term is None and files is None:
        raise click.UsageError("give the TERM to remove")
    from hiero.corpus.lines import is_blank
    from hiero.documents.reading import read_pairs
    from hiero.model.editing import edit_glossary
    from hiero.model.model import Model

    with Model(model) as opened:
        project = opened.project
        if term is not None:
            edit_glossary(project, [TextPair(term, (translation or "",))], remove=remove)
        elif files is not None:
            settings = project.base.settings
            pairs = read_pairs(
                files, settings.source_lang, settings.target_lang, say, are_terms=True
            )
            terms = (pair for pair in pairs if not is_blank(pair.source + pair.targets[0]))
            done = edit_glossary(project, terms, remove=remove)
            click.echo(f"{'Removed' if remove else 'Added'} {done:,} terms.", err=True)
        else:
            with project.store.reading():
                entries = project.store.controls.all_terms()
            for entry in entries:
                click.echo("\t".join(map(" ".join, entry)))
