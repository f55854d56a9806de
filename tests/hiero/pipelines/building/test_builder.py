import random
from pathlib import Path

import pytest
from grammars import random_pair, trained_model

from hiero import Model
from hiero.pairs import AlignedPair
from hiero.pipelines.building import builder, runs, words
from hiero.resources import Resources


def rules_of(path):
    with Model(path) as model:
        return sorted(model.base.rules(), key=lambda scored: ascii(scored.rule))


def test_many_shards_runs_and_ranges_give_the_same_rules(tmp_path, monkeypatch):
    rng = random.Random(0)
    pairs = [random_pair(rng, 9, "abcdefghij") for _ in range(400)]
    expected = rules_of(trained_model(tmp_path / "whole", pairs))
    monkeypatch.setattr(builder, "SHARD_WORDS", 1500)
    monkeypatch.setattr(builder, "_MIN_SORT_BYTES", 20_000)
    monkeypatch.setattr(runs, "_MIN_SEEK_POINTS_PER_RANGE", 1)
    monkeypatch.setattr(runs, "_MAX_RANGES", 5)
    monkeypatch.setattr(builder, "_RANGES_PER_RELEASE", 1)
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    totals = {}
    resources = Resources(
        1, temp_dir=scratch, progress=lambda stage, _, n: totals.update({stage: n})
    )
    assert rules_of(trained_model(tmp_path / "parts", pairs, resources)) == expected
    assert (
        min(
            totals[stage] for stage in ("Extracting rules", "Counting targets", "Compressing rules")
        )
        > 1
    )
    assert not list(scratch.iterdir())


def test_the_commonest_words_of_the_whole_corpus_get_the_first_ids(tmp_path, monkeypatch):
    monkeypatch.setattr(builder, "SHARD_WORDS", 8)
    monkeypatch.setattr(words, "_COMMON_WORDS", 2)
    text = [*"abcdefgh", *"yzzyzzyz"]
    pairs = [AlignedPair((word,), (word.upper(),), (((0, 0),),)) for word in text]
    with Model(trained_model(tmp_path / "model", pairs)) as model:
        assert "".join(model.base.store.sources) == "zyabcdefgh"
        assert "".join(model.base.store.targets) == "ZYABCDEFGH"


def test_a_range_starts_at_the_frame_that_can_hold_its_first_key(tmp_path):
    writer = runs.RunWriter(tmp_path)
    for key in (b"a", b"d", b"g"):
        writer(key, key * 3)
    path = writer.runs[0].path
    assert [frame for _, frame in runs.read_frames(path, low=b"e")] == [b"ddd", b"ggg"]
    assert len(list(runs.read_frames(path))) == 3


def test_ranges_that_are_done_give_back_their_disk_space(tmp_path, monkeypatch):
    monkeypatch.setattr(runs, "_SEEK_POINT_BYTES", 1)
    writer, frame = runs.RunWriter(tmp_path), random.Random(0).randbytes(100_000)
    for key in (b"a", b"b", b"c"):
        writer(key, frame)
    (run,) = writer.runs
    start = run.path, run.seek_points[2][1]
    runs.KeyRange([start], b"c", b"").free_earlier()
    assert list(runs.read_frames(*start)) == [(b"c", frame)]
    if Path(run.path).read_bytes()[:1] != b"\0":
        pytest.skip("this file system cannot free part of a file")
    assert Path(run.path).stat().st_blocks * 512 < 150_000
