"""The phrase table equals the one that Moses makes from the same pairs."""

from itertools import islice

import pytest
from commands import call_hiero

from hiero.corpus.lines import read_lines


def by_pair(lines):
    rows = ([field.strip() for field in line.split("|||")] for line in lines if line)
    return {(source, target): rest for source, target, *rest in rows}


def numbers(field):
    return [float(number) for number in field.split(" ")]


def test_the_export_has_moses_pairs_counts_and_scores(data_dir, tmp_path):
    options = []
    for option, name in [("--source", "ja"), ("--target", "en"), ("--alignments", "ja-en.align")]:
        lines = islice(read_lines(data_dir / "tanaka" / f"train.{name}"), 200)
        (tmp_path / name).write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
        options += [option, tmp_path / name]
    model = tmp_path / "model"
    done = call_hiero("train", model, "--grammar", "phrase", "--max-phrase-length", "7", *options)
    assert done.returncode == 0, done.stderr
    ours = by_pair(call_hiero("export", model, "--format", "moses").stdout.split("\n"))
    theirs = by_pair(read_lines(data_dir / "golden" / "phrase-table.gz"))
    assert ours.keys() == theirs.keys()
    ties = 0
    for pair, (scores, alignment, counts, *_) in theirs.items():
        our_scores, our_alignment, our_counts, *_ = ours[pair]
        assert numbers(our_counts) == numbers(counts), pair
        # Where two alignments are equally common, the choice changes only the lexical weights.
        is_tie = set(our_alignment.split(" ")) != set(alignment.split(" "))
        assert not is_tie or numbers(counts)[2] > 1, pair
        ties += is_tie
        step = 2 if is_tie else 1
        assert numbers(our_scores)[::step] == pytest.approx(numbers(scores)[::step], 1e-4), pair
    assert ties < len(theirs) / 200
