"""Aligns a training corpus in bounded memory and linear time."""

import tempfile
from pathlib import Path

from hiero.alignment import files
from hiero.alignment.passes import Corpus
from hiero.alignment.sampling import sample_links
from hiero.resources import Resources

_MIN_SAMPLED_PAIRS = 30
"""With fewer distinct pairs, sampled links are random, so the HMM aligns from the diagonal."""


def align_corpus(corpus: Corpus, output: Path, resources: Resources) -> None:
    with tempfile.TemporaryDirectory(prefix="hiero-align-", dir=resources.temp_dir) as name:
        scratch = Path(name)
        if _is_tiny(corpus):
            rough, table = scratch / "rough", scratch / "table"
            files.write_records(rough, map(_diagonal, files.read_pair_lines(corpus.path)))
            corpus.count_links(rough, "word", table, resources)
            corpus.align(table, "word", rough, output, resources)
        else:
            sample_links(corpus, output, scratch, resources)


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
