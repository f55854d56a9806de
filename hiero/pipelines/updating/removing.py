"""Taking the pairs of files out of a model."""

from collections.abc import Callable
from contextlib import suppress

from hiero.corpus.inputs import CorpusFiles
from hiero.documents.reading import read_pairs
from hiero.errors import InputError, UnknownPairError
from hiero.model.project import Project
from hiero.model.updating import remove_pairs
from hiero.model.usable import UpdateSummary
from hiero.resources import Progress


def remove_files(
    project: Project,
    files: CorpusFiles,
    as_formerly: bool,
    progress: Progress,
    report: Callable[[str], None],
) -> UpdateSummary:
    """Removes all the pairs of the files, or none.

    If that fails, the files are read again as hiero 0.1 read them, since it may have taught them to
    the model. `as_formerly` reads them so from the start.
    """
    languages = project.base.settings.source_lang, project.base.settings.target_lang
    pairs = read_pairs(files, *languages, report, as_formerly=as_formerly)
    try:
        return remove_pairs(project, pairs, progress)
    except (InputError, UnknownPairError):
        can_reread = all(path.is_file() for path in (*files.corpora, *files.alignments))
        if files.corpora and can_reread and not as_formerly:
            with suppress(InputError, UnknownPairError):
                pairs = read_pairs(files, *languages, as_formerly=True)
                summary = remove_pairs(project, pairs, progress)
                if summary.pairs:
                    report(f"Read {files.name} as hiero 0.1 did, since the model holds it so.")
                    return summary
        raise
