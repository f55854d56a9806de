"""Derives from a corpus's first alignment the model's aligner, and the alignments to extract."""

import shutil
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from hiero.alignment import files
from hiero.alignment.aligner import table_path, write_index
from hiero.alignment.methods import AlignmentMethod, plan_alignments
from hiero.alignment.passes import Chunk, Corpus
from hiero.alignment.views import View, ViewedPair
from hiero.pairs import Links
from hiero.resources import Resources
from hiero.work.work import Work, open_work


def build_aligner(
    corpus: Corpus,
    links: Path,
    methods: Sequence[AlignmentMethod],
    aligner: Path,
    resources: Resources,
    outputs: Path | None = None,
) -> None:
    """Counts the links in each view, which is all that an `Aligner` needs.

    The folder `outputs` gets the methods' alignments, as `links-0` and so on.
    """
    aligner.mkdir(exist_ok=True)
    plan = plan_alignments(methods)
    views = list(dict.fromkeys(view or View("word") for view in plan))
    with open_work(resources, "aligner") as work:
        for view in views:
            output = outputs / f"links-{plan.index(view)}" if outputs and view in plan else None
            _learn(view, corpus, links, table_path(aligner, view), output, work)
    if outputs and None in plan:
        shutil.copyfile(links, outputs / f"links-{plan.index(None)}")
    write_index(aligner, views)


def _learn(
    view: View, corpus: Corpus, links: Path, table: Path, output: Path | None, work: Work
) -> None:
    """Writes the link table of one view, and with `output` aligns the corpus again by that
    table."""
    if not view.changes_pairs:
        corpus.count_links(links, view.form, table, work)
        if output:
            corpus.align(table, view.form, links, output, work)
        return
    words, first, found = map(work.new_folder().joinpath, ("words", "first", "found"))
    stage = f"Viewing pairs as {view.name}"
    corpus.rewrite(stage, partial(_viewed_lines, view.name), links, words, work)
    corpus.rewrite(stage, partial(_narrowed_links, view.name), links, first, work)
    _learn(View(view.form), Corpus(words, corpus.pairs), first, table, output and found, work)
    if output:
        corpus.rewrite(stage, partial(_widened_links, view.name), found, output, work)


def _viewed_lines(view: str, chunk: Chunk) -> bytes:
    return b"".join(files.pair_line(pair.source, pair.target) for pair, _ in _viewed(view, chunk))


def _narrowed_links(view: str, chunk: Chunk) -> bytes:
    return b"".join(files.links_record(pair.narrow(links)) for pair, links in _viewed(view, chunk))


def _widened_links(view: str, chunk: Chunk) -> bytes:
    return b"".join(files.links_record(pair.widen(links)) for pair, links in _viewed(view, chunk))


def _viewed(name: str, chunk: Chunk) -> Iterator[tuple[ViewedPair, Links]]:
    """A task is given its view's name, since a view's stemmers do not pickle."""
    view = View.parse(name)
    return ((view.of(source, target), links) for source, target, links in chunk.pairs())
