import pytest
from commands import call_hiero


def test_shows_each_round_and_the_result(run_hiero, model_path, example):
    done = run_hiero(
        *("tune", model_path, "--source", example.dev_source, "--target", example.dev_target),
        *("--rounds", 1, "--no-context"),
    )
    assert done.returncode == 0, done.stderr
    assert "Round 1: dev BLEU" in done.stderr
    assert done.stdout.startswith(f"Tuned {model_path}: dev BLEU")
    assert not (model_path / "class-lm.bin").exists()


@pytest.mark.parametrize(
    ("weights", "target", "cause"),
    [
        (None, "one\ntwo\nthree\n", "target has 3 lines"),
        ("lm 1\nmystery 2\n", "one\n", "weights.txt:2"),
        ("lm nan\n", "one\n", "weights.txt:1"),
    ],
)
def test_bad_input_is_one_line_and_keeps_the_weights(model_path, tmp_path, weights, target, cause):
    if weights:
        (model_path / "weights.txt").write_text(weights, encoding="utf-8")
    before = (model_path / "weights.txt").read_bytes()
    (tmp_path / "source").write_text("uno\n", encoding="utf-8")
    (tmp_path / "target").write_text(target, encoding="utf-8")
    done = call_hiero(
        "tune", model_path, "--source", tmp_path / "source", "--target", tmp_path / "target"
    )
    assert done.returncode == 1
    assert done.stderr.count("\n") == 1
    assert cause in done.stderr
    assert (model_path / "weights.txt").read_bytes() == before
