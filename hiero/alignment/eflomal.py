"""Aligns a corpus that fits in memory with Eflomal both ways, and grow-diag-final-and."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from thot.alignment import EflomalAlignmentModel
from thot.common import WordAlignmentMatrix

from hiero.alignment.batches import links_of, word_codes
from hiero.alignment.files import parse_pair_line, read_pair_lines
from hiero.corpus.pairs import Links
from hiero.processes import map_in_processes
from hiero.resources import Progress, Resources, ignore_progress

_STAGE = "Aligning with Eflomal"
_SMALL_CORPUS_PAIRS = 10_000


@dataclass(frozen=True)
class _Direction:
    given: Path
    predicted: Path
    backward: bool


def align_with_eflomal(corpus: Path, scratch: Path, resources: Resources) -> Iterator[Links]:
    """Each pair's links. The samplers are seeded and never threaded, so runs repeat."""
    source, target = scratch / "source.codes", scratch / "target.codes"
    _write_codes(corpus, source, target)
    resources.progress(_STAGE, 0, 0)
    workers = min(resources.workers, 2)
    train = partial(_train, progress=resources.progress if workers == 1 else ignore_progress)
    directions = (_Direction(source, target, False), _Direction(target, source, True))
    forward, backward = map_in_processes(train, directions, workers)
    for target_choices, source_choices in zip(forward, backward, strict=True):
        yield _symmetrize(target_choices, source_choices)


def _write_codes(corpus: Path, source: Path, target: Path) -> None:
    """Thot sees only numbers: it reserves words such as NULL, and splits text its own way."""
    with source.open("wb") as source_file, target.open("wb") as target_file:
        for line in read_pair_lines(corpus):
            for file, words in zip((source_file, target_file), parse_pair_line(line), strict=True):
                file.write(b" ".join([b"%x" % code for code in word_codes(words, "word")]) + b"\n")


def _train(direction: _Direction, progress: Progress) -> list[bytes]:
    """For each predicted word, its given word's position from one, or zero for none."""
    model = EflomalAlignmentModel()
    model.deterministic = True
    model.emit_training_alignments = True
    # Thot reads files as it goes, but would hold pairs that are added one by one as strings.
    model.read_sentence_pairs(str(direction.given), str(direction.predicted))
    pairs = model.num_sentence_pairs
    # Never one sampler: thot would start it on the diagonal, which it leaves only slowly.
    model.num_samplers = 3 if pairs < _SMALL_CORPUS_PAIRS else 2
    sweeps = min(max(round(3000 / math.sqrt(pairs)), 8), 32)
    model.set_iterations(max(sweeps // 6, 2), sweeps // 3, sweeps)
    model.start_training()
    total = model.scheduled_iterations
    for sweep in range(total):
        model.train()
        progress(_STAGE, direction.backward * total + sweep + 1, 2 * total)
    model.end_training()
    return [bytes(model.get_training_alignment(pair)[1].to_list()) for pair in range(pairs)]


def _symmetrize(target_choices: bytes, source_choices: bytes) -> Links:
    forward = WordAlignmentMatrix(len(source_choices), len(target_choices))
    forward.put_list(list(target_choices))
    backward = WordAlignmentMatrix(len(target_choices), len(source_choices))
    backward.put_list(list(source_choices))
    backward.transpose()
    forward.grow_diag_final_and(backward)
    return links_of(forward.to_numpy())
