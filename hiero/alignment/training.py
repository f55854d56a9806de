"""Aligns a training corpus in bounded memory and linear time."""

from pathlib import Path

from hiero.alignment import files
from hiero.alignment.completion import complete_links
from hiero.alignment.passes import Corpus
from hiero.alignment.sampling import sample_links
from hiero.resources import Resources
from hiero.work.work import open_work

_MIN_SAMPLED_PAIRS = 30
"""With fewer distinct pairs, sampled links are random, so the HMM aligns from the diagonal."""


def align_corpus(
    corpus: Corpus, output: Path, resources: Resources, *, completes: bool = False
) -> None:
    """With `completes`, words that the aligner left out are linked where the corpus shows how."""
    with open_work(resources, "align") as work:
        links = work.folder / "links" if completes else output
        if _is_tiny(corpus):
            rough, table = work.folder / "rough", work.folder / "table"
            files.write_records(rough, map(_diagonal, files.read_pair_lines(corpus.path)))
            corpus.count_links(rough, "word", table, work)
            corpus.align(table, "word", rough, links, work)
        else:
            sample_links(corpus, links, work)
        if completes:
            complete_links(corpus, links, output, work)


def _is_tiny(corpus: Corpus) -> bool:
    distinct: set[bytes] = set()
    for line in files.read_pair_lines(corpus.path):
        distinct.add(line)
        if len(distinct) >= _MIN_SAMPLED_PAIRS:
            return False
    return True


def _diagonal(line: bytes) -> bytes:
    rows, columns = map(len, files.parse_pair_line(line))
    links = tuple((row, (2 * row + 1) * columns // (2 * rows)) for row in range(rows))
    return files.links_record(links)
