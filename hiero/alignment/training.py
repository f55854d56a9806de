"""Aligns a training corpus in bounded memory and linear time, and builds the model's aligner."""

import shutil
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress
from pathlib import Path

from hiero.alignment import files
from hiero.alignment.aligner import table_path, write_index
from hiero.alignment.batches import Form
from hiero.alignment.eflomal import align_with_eflomal
from hiero.alignment.methods import AlignmentMethod
from hiero.alignment.passes import Corpus
from hiero.resources import Resources

MAX_SAMPLE_WORK = 64_000_000
"""Eflomal sees at most this much, as `_work` measures it: some 58,000 pairs of long sentences."""
_MIN_SAMPLE_WORK = 10_000_000
_MAX_SAMPLE_PAIRS = 200_000
_MIN_EFLOMAL_PAIRS = 30
"""With fewer distinct pairs, Eflomal's links are chance, and the diagonal is a better start."""
_BYTES_PER_WORK = 5
_FORMS: dict[AlignmentMethod, Form] = {"eflomal": "word", "hmm": "word", "prefix": "prefix"}


def align_corpus(corpus: Corpus, output: Path, resources: Resources) -> int:
    """Writes the links. Returns the size of the sample that they were learned from."""
    with tempfile.TemporaryDirectory(prefix="hiero-align-", dir=resources.temp_dir) as name:
        scratch = Path(name)
        if _is_tiny(corpus):
            files.write_records(
                scratch / "rough", map(_diagonal, files.read_pair_lines(corpus.path))
            )
            size = corpus.pairs
        else:
            size, for_eflomal = _plan_sample(corpus, resources)
            if size == corpus.pairs:
                _run_eflomal(corpus, output, scratch, for_eflomal)
                return size
            sample = Corpus(scratch / "sample", size)
            lines = compress(files.read_pair_lines(corpus.path), _spread(size, corpus.pairs))
            files.write_records(sample.path, lines)
            _run_eflomal(sample, scratch / "sample-links", scratch, for_eflomal)
            sample.count_links(scratch / "sample-links", "word", scratch / "table", resources)
            corpus.align(scratch / "table", "word", None, scratch / "rough", resources)
        # One pass improves rough links. More passes drift, and measure worse.
        corpus.count_links(scratch / "rough", "word", scratch / "table", resources)
        corpus.align(scratch / "table", "word", scratch / "rough", output, resources)
    return size


def build_aligner(
    corpus: Corpus,
    links: Path,
    methods: Sequence[AlignmentMethod],
    aligner: Path,
    resources: Resources,
) -> None:
    """Counts the links of an aligned corpus, which is all that an `Aligner` needs."""
    aligner.mkdir()
    forms = list(dict.fromkeys(_FORMS[method] for method in methods))
    for form in forms:
        corpus.count_links(links, form, table_path(aligner, form), resources)
    write_index(aligner, forms)


def align_again(
    corpus: Corpus,
    links: Path,
    method: AlignmentMethod,
    aligner: Path,
    output: Path,
    resources: Resources,
) -> None:
    """Writes the method's alignments, given the `links` that `aligner` was built from."""
    if method == "eflomal":
        shutil.copyfile(links, output)
    else:
        form = _FORMS[method]
        corpus.align(table_path(aligner, form), form, links, output, resources)


def _is_tiny(corpus: Corpus) -> bool:
    distinct: set[bytes] = set()
    for line in files.read_pair_lines(corpus.path):
        distinct.add(line)
        if len(distinct) >= _MIN_EFLOMAL_PAIRS:
            return False
    return True


def _diagonal(line: bytes) -> bytes:
    rows, columns = map(len, files.parse_pair_line(line))
    links = tuple((row, (2 * row + 1) * columns // (2 * rows)) for row in range(rows))
    return files.links_record(links)


def _plan_sample(corpus: Corpus, resources: Resources) -> tuple[int, Resources]:
    """How many pairs Eflomal gets, and its resources: both directions at once if they fit."""
    work = sum(map(_work, files.read_pair_lines(corpus.path)))
    allowed = min(max(resources.memory // _BYTES_PER_WORK, _MIN_SAMPLE_WORK), MAX_SAMPLE_WORK)
    size = min(corpus.pairs, corpus.pairs * allowed // work, _MAX_SAMPLE_PAIRS)
    fits_twice = resources.memory >= 3 * _BYTES_PER_WORK * min(work, allowed)
    return size, resources if fits_twice else replace(resources, workers=1)


def _run_eflomal(corpus: Corpus, output: Path, scratch: Path, resources: Resources) -> None:
    alignments = align_with_eflomal(corpus.path, scratch, resources)
    files.write_records(output, map(files.links_record, alignments))


def _work(line: bytes) -> int:
    """About proportional to Eflomal's time: a pair's cells, and a margin for its overheads."""
    source, target = line.split(b"\t")
    return (source.count(b" ") + 5) * (target.count(b" ") + 5)


def _spread(chosen: int, total: int) -> Iterator[bool]:
    return ((index + 1) * chosen // total > index * chosen // total for index in range(total))
