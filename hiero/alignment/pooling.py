"""Derives from a corpus's first alignment the model's aligner, and the alignments to extract."""

import shutil
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from hiero.alignment import files
from hiero.alignment.aligner import table_path, write_index
from hiero.alignment.methods import AlignmentMethod, plan_alignments
from hiero.alignment.passes import Corpus
from hiero.alignment.views import View, ViewedPair
from hiero.pairs import Links
from hiero.resources import Resources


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
    aligner.mkdir()
    plan = plan_alignments(methods)
    views = list(dict.fromkeys(view or View("word") for view in plan))
    for view in views:
        output = outputs / f"links-{plan.index(view)}" if outputs and view in plan else None
        _learn(view, corpus, links, table_path(aligner, view), output, resources)
    if outputs and None in plan:
        shutil.copyfile(links, outputs / f"links-{plan.index(None)}")
    write_index(aligner, views)


def _learn(
    view: View, corpus: Corpus, links: Path, table: Path, output: Path | None, resources: Resources
) -> None:
    """Writes the link table of one view, and with `output` aligns the corpus again by that
    table."""
    if not view.changes_pairs:
        corpus.count_links(links, view.form, table, resources)
        if output:
            corpus.align(table, view.form, links, output, resources)
        return
    with tempfile.TemporaryDirectory(prefix="hiero-view-", dir=resources.temp_dir) as scratch:
        seen = Corpus(Path(scratch, "words"), corpus.pairs)
        first, found = Path(scratch, "first"), Path(scratch, "found")
        with seen.path.open("wb") as lines, first.open("wb") as records:
            for pair, whole in _viewed(view, corpus, links):
                lines.write(files.pair_line(pair.source, pair.target))
                records.write(files.links_record(pair.narrow(whole)))
        _learn(View(view.form), seen, first, table, output and found, resources)
        if output:
            widened = (pair.widen(part) for pair, part in _viewed(view, corpus, found))
            files.write_records(output, map(files.links_record, widened))


def _viewed(view: View, corpus: Corpus, links: Path) -> Iterator[tuple[ViewedPair, Links]]:
    lines, records = files.read_pair_lines(corpus.path), files.read_links_records(links)
    for line, record in zip(lines, records, strict=True):
        yield view.of(*files.parse_pair_line(line)), files.parse_links_record(record)
