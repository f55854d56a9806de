"""Writing a model's own pairs as a corpus."""

from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO

from hiero.corpus.inputs import TextPair
from hiero.documents.formats.tables.rows import write_tsv
from hiero.documents.formats.tmx import write_tmx
from hiero.model.model import Model
from hiero.model.project import Project

_UNNAMED_LANGUAGES = "qaa", "qab"
"""ISO 639 keeps these codes for local use."""


def export_pairs(
    path: Path, format_name: str, out: BinaryIO, report: Callable[[str], None]
) -> None:
    """Writes the corpus and then the lessons, from one snapshot. A project's base is left out."""
    with Model(path) as model, (project := model.project).reading():
        settings, rebuilt = project.base.settings, Counter[bool]()
        languages = (
            settings.source_lang or _UNNAMED_LANGUAGES[0],
            settings.target_lang or _UNNAMED_LANGUAGES[1],
        )
        pairs = _pairs(project, rebuilt)
        pieces = write_tmx(pairs, languages) if format_name == "tmx" else write_tsv(pairs)
        out.writelines(piece.encode() for piece in pieces)
    if rebuilt[True]:
        report(
            f"{rebuilt[True]:,} pairs were rebuilt from stored words, "
            "so their numbers, placeholders and some capitals are not the original ones."
        )


def _pairs(project: Project, rebuilt: Counter[bool]) -> Iterator[TextPair]:
    """`rebuilt` counts the pairs by whether their text was lost."""
    store, frontend = project.store, project.base.frontend
    taught = Counter[tuple[str, str]]()
    if project.has_counts:
        taught.update((reply.source, reply.target) for reply in store.controls.replies())
    for row, pairs in store.corpus.rows():
        if entry := store.history.in_corpus_row(row):
            yield TextPair(entry.source, (entry.target,), context=entry.context, date=entry.date)
            continue
        for pair in pairs:
            if taught[words := (" ".join(pair.source), " ".join(pair.target))]:
                taught[words] -= 1  # The lesson's reply has this copy's very text.
                continue
            source, target = frontend.prose(pair.source, pair.target)
            rebuilt[frontend.raw is not None] += 1
            yield TextPair(pair.tree or source, (target,))
    for reply in store.controls.replies():
        yield TextPair(reply.line, (reply.text,), context=reply.context, date=reply.date)
