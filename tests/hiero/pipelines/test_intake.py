"""What `train` and `update` say of dirty data, and what `--clean` and `--rejects` do with it."""

import pytest
import training
from commands import call_hiero
from projects import log, succeed, translated, update, write_pairs

WRONG = "Abre %s ahora.", "Open %d now."
SOUND = "El zorro duerme.", "The fox sleeps."


def test_a_shift_gets_a_warning_and_clean_trains_on_the_rest(tmp_path):
    sources, targets = (text.splitlines(True) for text in training.example_texts(200)[:2])
    files = training.write_files(
        tmp_path, "".join(sources[:-1]), "".join(targets[:130] + targets[131:])
    )
    corpus = "--source", files.source, "--target", files.targets[0]
    said = succeed("train", tmp_path / "dirty", *corpus).stderr
    assert "Warning: found 69 of 199 pairs whose sides are misaligned" in said
    assert f"{files.source}:131: " in said
    succeed("train", tmp_path / "clean", *corpus, "--clean", "--rejects", tmp_path / "rejects")
    assert training.stored_pairs(tmp_path / "clean")[-1].source == tuple(sources[129].split())
    first = (tmp_path / "rejects").read_text("utf-8").splitlines()[0].split("\t")
    assert first == [f"{files.source}:131", "shifted", sources[130].strip(), targets[131].strip()]


def test_a_wrong_placeholder_is_learned_with_a_warning_unless_cleaned(raw_path, tmp_path):
    assert (
        "Left out 1 of 2 pairs whose placeholders"
        in update(raw_path, [WRONG, SOUND], "--learn", "--clean").stderr
    )
    assert "%s" in translated(raw_path, WRONG[0])
    said = update(raw_path, [WRONG], "--learn", "--rejects", tmp_path / "rejects").stderr
    assert "Warning: found 1 of 1 pairs whose placeholders differ" in said
    assert "\tplaceholders\t" in (tmp_path / "rejects").read_text()
    assert "Warning" not in update(raw_path, [SOUND], "--learn").stderr


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.txt", b"el gato ||| the cat\nel perro\nla casa ||| the house\n", "expected source"),
        ("a.txt", b"el gato ||| the cat\nel \xff ||| x\nla casa ||| the house\n", "invalid"),
        ("a.txt", b"el ||| the ||| 0-0\nla ||| the ||| 5-0\nun ||| a ||| 0-0\n", "5-0"),
        ("a.tsv", b"el gato\tthe cat\na\tb\tc\nla casa\tthe house\n", "has 3 cells"),
        (
            "a.jsonl",
            b'{"source":"el","target":"the"}\n{"source\n{"source":"un","target":"a"}',
            "not JSON",
        ),
    ],
)
def test_an_unreadable_pair_stops_an_update_unless_it_is_cleaned(
    model_path, tmp_path, name, data, cause
):
    (corpus := tmp_path / name).write_bytes(data)
    done = call_hiero("update", model_path, "--corpus", corpus)
    assert (done.returncode, f"{name}:2: " in done.stderr, log(model_path)) == (1, True, [])
    cleaning = "--corpus", corpus, "--clean", "--rejects", tmp_path / "rejects"
    assert "Added 2 pairs" in succeed("update", model_path, *cleaning).stderr
    where, reason, *_ = (tmp_path / "rejects").read_text("utf-8").split("\t")
    assert (where, reason.startswith("unreadable: "), cause in reason) == (
        f"{corpus}:2",
        True,
        True,
    )
    assert "from 2 pairs" in succeed("train", tmp_path / "new", *cleaning).stderr


def test_cleaning_empties_no_set_and_overwrites_no_corpus(raw_path, tmp_path):
    update(raw_path, [SOUND], "--name", "night")
    corpus = write_pairs(tmp_path / "night.txt", [WRONG])
    for option, cause in (("--clean", "every pair"), (f"--rejects={corpus}", "over or into")):
        done = call_hiero("update", raw_path, "--corpus", corpus, "--name", "night", option)
        assert (done.returncode, cause in done.stderr) == (1, True)
    assert (len(log(raw_path)), corpus.read_text()) == (1, " ||| ".join(WRONG) + "\n")
