"""Made-up parallel corpora whose true alignments are known."""

import random
from pathlib import Path

from hiero.alignment import files
from hiero.alignment.passes import Corpus


def made_up_pairs(count, seed=0, vocabulary=40):
    """Word-for-word translations in which the source's last word moves to second place."""
    rng = random.Random(seed)
    for _ in range(count):
        meanings = rng.sample(range(vocabulary), rng.randint(3, 7))
        order = [0, len(meanings) - 1, *range(1, len(meanings) - 1)]
        source = tuple(f"s{meaning:03}" for meaning in meanings)
        target = tuple(f"t{meanings[position]:03}" for position in order)
        yield source, target, tuple(sorted((i, j) for j, i in enumerate(order)))


def write_corpus(folder: Path, pairs) -> Corpus:
    files.write_records(folder / "words", (files.pair_line(*pair[:2]) for pair in pairs))
    return Corpus(folder / "words", len(pairs))


def write_links(path: Path, alignments) -> Path:
    files.write_records(path, map(files.links_record, alignments))
    return path


def read_links(path: Path):
    return [files.parse_links_record(record) for record in files.read_links_records(path)]


def agreement(found, expected) -> float:
    """The F-measure over links."""
    shared = sum(len(set(a) & set(b)) for a, b in zip(found, expected, strict=True))
    return 2 * shared / (sum(map(len, found)) + sum(map(len, expected)))
