import sys
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner
from grammars import pair, trained_model

from hiero import Model, train
from hiero.errors import HieroError
from hiero.settings import ModelSettings
from hiero.tools.benchmarks.__main__ import benchmarks
from hiero.tools.benchmarks.harness.comparison import System, compare
from hiero.tools.benchmarks.harness.latency import sentences_of_length
from hiero.tools.benchmarks.harness.memory import high_water_mark
from hiero.tools.benchmarks.harness.running import HIERO, run
from hiero.tools.benchmarks.speed import limits, updating

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the benchmarks read /proc")

# A program that holds 40 MB in each of two processes, and maps a file, long enough to be sampled.
HOLDER = """
import mmap, os, sys, time
lm = mmap.mmap(os.open(sys.argv[1], os.O_RDONLY), 0, prot=mmap.PROT_READ)
lm[::4096]
child = os.fork()
held = b"x" * 40_000_000
time.sleep(1.5)
if child:
    os.wait()
"""


def table(*arguments, number=0):
    result = CliRunner().invoke(benchmarks, list(map(str, arguments)), catch_exceptions=False)
    lines = result.stdout.strip().split("\n\n")[number].split("\n")
    header, _, *rows = (line[2:-2].split(" | ") for line in lines)
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_memory_is_summed_over_processes_with_the_lm_apart(tmp_path):
    lm = tmp_path / "lm.bin"
    lm.write_bytes(b"x" * (8 << 20))
    memory = run([sys.executable, "-S", "-c", HOLDER, str(lm)], lms=[lm]).memory
    assert 80e6 < memory.private < memory.resident < 130e6
    assert memory.lm == 8 << 20


def test_a_peak_between_two_samples_counts():
    spike = "import time; b'x' * 60_000_000; time.sleep(1.5)"
    assert 60e6 < run([sys.executable, "-S", "-c", spike]).memory.resident < 90e6


def test_the_callers_own_peak_does_not_count_when_the_kernel_reads_it_low(monkeypatch):
    held = b"x" * 100_000_000
    monkeypatch.setattr(
        "hiero.tools.benchmarks.harness.running.high_water_mark",
        lambda pid: high_water_mark(pid) - 1_000_000,
    )
    assert run([sys.executable, "-S", "-c", ""]).memory.resident < len(held)


def test_the_limit_on_private_memory_is_hard():
    with pytest.raises(HieroError, match="status 1: MemoryError"):
        run([sys.executable, "-S", "-c", "b'x' * 200_000_000"], private_limit=100_000_000)


def test_a_peer_that_drops_lines_is_refused(example):
    peer = System("short", ("head", "-n", "{beam}"), (1,))
    with pytest.raises(HieroError, match="short wrote 1 lines for 2 references"):
        list(compare([peer], example.unseen, ["a", "b"], [], runs=1, raw=False))


def test_sentences_have_the_length_asked_for():
    assert list(sentences_of_length(["a b c d", "", "e"], 3, 2)) == ["a b c", "e a b"]


def test_the_curve_scores_and_plots_hiero_beside_a_peer(example_model, example, tmp_path):
    ours, copier = table(
        *("curve", example_model, "--source", example.unseen, "--reference", example.unseen),
        *("--beams", 5, "--peer", "copier", "head -n {beam}", "--peer-beams", 999),
        *("--runs", 1, "--plot", tmp_path / "curve.svg"),
    )
    assert (copier["Beam"], copier["BLEU"]) == ("999", "100.00")
    assert float(ours["BLEU"]) < 20
    assert "copier" in "".join(ElementTree.parse(tmp_path / "curve.svg").getroot().itertext())


def test_a_release_is_matched_by_the_least_beam_that_scores_as_well(example_model, example):
    case = example_model, example_model, example.unseen, example.unseen
    rows = table("release", "--old", HIERO, "--case", *case, "--beams", "30,60", "--runs", 1)
    assert [row["System"] for row in rows] == ["earlier release", "default", "--beam 30"]
    assert (len({row["BLEU"] for row in rows}), rows[0]["Times"]) == (1, "1.00")


def test_the_curve_tokenises_raw_text_before_it_scores(tmp_path):
    source, reference = tmp_path / "source", tmp_path / "reference"
    source.write_text("Close the door, then the window.\n")
    reference.write_text("Close the door , then the window .\n")
    settings = ModelSettings(source_lang="en", target_lang="en")
    train(tmp_path / "model", source, source, settings=settings)
    (row,) = table(
        *("curve", tmp_path / "model", "--source", source, "--reference", reference),
        *("--beams", 5, "--runs", 1),
    )
    assert row["BLEU"] == "100.00"


def test_the_footprint_is_measured_cold_warm_and_limited(example_model, example):
    rows = table("footprint", example_model, "--source", example.unseen, "--limit=1G", "--runs=1")
    assert [row["Page cache"] for row in rows] == ["cold", "warm", "warm, within 1,074 MB"]


def test_each_length_has_a_row(example_model, example):
    rows = table(
        "lengths", example_model, "--source", example.unseen, "--words=3,9", "--sentences=2"
    )
    assert [row["Words"] for row in rows] == ["3", "9"]


def test_training_reports_the_models_rules(tmp_path):
    options = []
    for name, text in (("source", "a b"), ("target", "c d"), ("alignments", "0-0 1-1")):
        (tmp_path / name).write_text(text, encoding="utf-8")
        options += [f"--{name}", tmp_path / name]
    (row,) = table("training", tmp_path / "model", *options, "--grammar", "phrase")
    assert row["Rules"] == "3"
    stages = table("training", tmp_path / "again", *options, number=1)
    assert "Extracting rules" in [row["Stage"] for row in stages]


def test_copies_of_a_corpus_share_only_common_words_and_punctuation(tmp_path):
    (text := tmp_path / "text").write_text("the cat .\nthe 2 dogs !\n", encoding="utf-8")
    files = "--source", text, "--target", text, "--test", text, text
    rows = table("multiply", tmp_path / "out", *files, "--copies", 26, "--shared", 1)
    lines = (tmp_path / "out/train.source").read_text(encoding="utf-8").splitlines()
    assert lines[:4] == ["the cat .", "the 2 dogs !", "the catβ .", "the 2β dogsβ !"]
    assert rows[0]["Distinct words"] == "81" == str(len(set(" ".join(lines).split())))
    assert (tmp_path / "out/test.target").read_text("utf-8") == "the cat .\nthe 2β dogsβ !\n"


@pytest.fixture
def few_pairs(example, tmp_path):
    options = []
    for name, path in (("source", example.dev_source), ("target", example.dev_target)):
        lines = path.read_text(encoding="utf-8").split("\n")[:8]
        (tmp_path / name).write_text("\n".join(lines), encoding="utf-8")
        options += [f"--{name}", tmp_path / name]
    return options


def test_learning_is_timed_on_a_copy(model_path, few_pairs):
    (row,) = table("learning", model_path, *few_pairs, "--learned=2", "--added=5")
    assert row["Pairs in one update"] == "5"
    with Model(model_path) as model:
        assert model.stats()["changed_pairs"] == 0
    assert {path.name for path in model_path.parent.iterdir()} == {"model", "source", "target"}


def test_the_overlay_is_compared_with_its_compaction(short_model, few_pairs, example, monkeypatch):
    def timed(command, text):
        """A fake run: 1 s to start, 2 s to translate, and 1 s if eight pairs are uncompacted."""
        with Model(command[-1]) as model:
            seconds = 1 + 2 * (text == example.unseen) + model.stats()["changed_pairs"] / 8
        return replace(run(command, text), cpu_seconds=seconds)

    monkeypatch.setattr(updating, "run", timed)
    (row,) = table("overlay", short_model, *few_pairs, "--text", example.unseen, "--runs=1")
    assert row == {"CPU-s with updates": "3.00", "CPU-s compacted": "2.00", "Ratio": "1.50"}


def test_post_editing_learns_only_after_translating(model_path, tmp_path):
    (tmp_path / "f").write_text("uno dos tres cuatro\n" * 2, encoding="utf-8")
    (tmp_path / "e").write_text("w x y z\n" * 2, encoding="utf-8")
    (row,) = table(
        "post-editing", model_path, "--source", tmp_path / "f", "--target", tmp_path / "e"
    )
    assert (row["BLEU"], row["BLEU when learning"]) == ("0.00", "50.00")


def test_tuning_reports_each_set_of_features_left_out(model_path, few_pairs):
    arguments = ("tuning", model_path, *few_pairs, "--rounds=0", "--without")
    whole, ablated = table(*arguments, "", "--without", "lm,p_*,lex_*,best_*")
    assert float(ablated["Dev BLEU"]) < float(whole["Dev BLEU"])
    with pytest.raises(HieroError, match="no feature like 'absent'"):
        table(*arguments, "absent")


def test_lost_references_are_told_apart(tmp_path):
    seen = [pair("a b", "x y", "0-0 1-1")] * 3 + [pair("a", "z", "0-0")]
    model = trained_model(tmp_path, seen)
    (tmp_path / "f").write_text("a b\n" * 4, encoding="utf-8")
    (tmp_path / "e").write_text("x y\nz y\ny z\nx q\n", encoding="utf-8")
    rows = table("losses", model, "--source", tmp_path / "f", "--target", tmp_path / "e")
    assert [row["Sentences"] for row in rows] == ["1", "0", "2", "1", "0"]


def test_each_long_line_gets_a_reply_and_a_peak(raw_example_model, example, monkeypatch):
    monkeypatch.setattr(limits, "_SHAPES", dict(list(limits._SHAPES.items())[:1]))
    rows = table("long-lines", raw_example_model, "--source", example.unseen, "--line", 5000)
    assert [row["Reply"] for row in rows] == ["translated"] * 2
    assert all(20 < int(row["Peak MiB"]) < 150 for row in rows)


def test_growth_is_measured_on_a_copy(raw_example_model):
    before = (raw_example_model / "grammar.sqlite").read_bytes()
    rows = table("growth", raw_example_model, "--scale", 0.002)
    assert [row["Size"] for row in rows] == ["2", "4", "12"]
    assert (raw_example_model / "grammar.sqlite").read_bytes() == before
