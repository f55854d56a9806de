import os
import pty
import resource
import signal
import subprocess
from contextlib import suppress

import pytest
from click.testing import CliRunner
from commands import HIERO
from training import PETS, example_texts, stored_pairs, write_files

from hiero import Model
from hiero.tools.commands.building.train import command

FILES = ("--source", "f", "--target", "e")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--source-lang es", "both --source-lang and --target-lang"),
        ("--dev-source f", "--dev-target"),
        ("--target e", "one --target"),
        ("--grammar tree", "needs --source-format tree"),
        ("--head-final reorder", "needs --source-format tree"),
        ("--grammar phrase --reordering subtree", "needs --source-format tree"),
        ("--grammar phrase --reordering ist-itg", "needs --source-format tree"),
        ("--reordering itg", "needs --grammar phrase"),
        ("--source-format tree --source-lang en --target-lang ja", "cannot go with"),
        ("--hf-feature", "needs --grammar tree"),
        ("--lm x --lm-order 3", "no use"),
        ("--lm x --lm-text x", "no use"),
        ("--alignments a --align-with hmm", "no use"),
        ("--align-with giza", "eflomal, hmm, prefix"),
        ("--max-phrase-length 0", "--max-phrase-length"),
        ("--memory lots", "not a size"),
        ("--memory 1K", "too little"),
        ("--workers 0", "--workers"),
    ],
)
def test_wrong_usage(tmp_path, flags, message):
    result = CliRunner().invoke(command, [str(tmp_path / "model"), *FILES, *flags.split(" ")])
    assert result.exit_code == 2
    assert message in result.stderr
    assert not list(tmp_path.iterdir())


def test_the_summary_says_what_was_built_and_skipped_and_what_is_next(tmp_path, run_hiero):
    write_files(tmp_path, f"\n{'mot ' * 101}\n{PETS[0]}", f"cat\nword\n{PETS[1]}")
    flags = "--grammar phrase --reordering itg --distortion-limit -1 --max-phrase-length 1"
    done = run_hiero("train", "my model", *FILES, *flags.split(" "), cwd=tmp_path)
    assert (done.returncode, done.stdout) == (0, "")
    assert "Built my model: 4 phrase rules from 3 pairs" in done.stderr
    assert "Skipped 1 pair with an empty side." in done.stderr
    assert "Skipped 1 pair as too long" in done.stderr
    assert done.stderr.endswith("hiero translate 'my model' < FILE\n")
    assert "\r" not in done.stderr
    with Model(tmp_path / "my model") as model:
        assert (model.base.settings.reordering, model.base.settings.reordering_limit) == ("itg", -1)


def test_a_failed_run_with_force_leaves_the_old_model(tmp_path, run_hiero, model_path):
    (tmp_path / "f").write_bytes(b"chat\ncaf\xe9\n")
    (tmp_path / "e").write_bytes(b"cat\ncoffee\n")
    done = run_hiero("train", model_path, *FILES, "--force", cwd=tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "f:2: " in done.stderr
    assert len(stored_pairs(model_path)) == 400
    assert not list(tmp_path.glob(".*"))


def test_a_pipe_trains_and_a_dev_set_tunes(tmp_path, run_hiero):
    source, target, _ = example_texts(12)
    write_files(tmp_path, *example_texts(3)[:2])
    (tmp_path / "target").write_text(target, encoding="utf-8")
    dev = ("--dev-source", "f", "--dev-target", "e", "--dev-target", "e")
    files = ("--source", "/dev/stdin", "--target", "target")
    done = run_hiero("train", "model", *files, *dev, stdin=source, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert "from 12 pairs" in done.stderr and "Tuned: dev BLEU" in done.stderr


def test_a_terminal_sees_progress(tmp_path):
    write_files(tmp_path, *PETS)
    screen, terminal = pty.openpty()
    with subprocess.Popen([HIERO, "train", "model", *FILES], stderr=terminal, cwd=tmp_path):
        os.close(terminal)
        shown = b""
        with suppress(OSError):
            while more := os.read(screen, 4096):
                shown += more
    os.close(screen)
    assert b"Extracting rules [########################] 100%\r" in shown
    assert b"\x1b[KBuilt model" in shown


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM])
def test_an_ended_run_leaves_no_model_and_resumes(tmp_path, run_hiero, ending):
    write_files(tmp_path, *PETS)
    (tmp_path / "temp").mkdir()
    os.mkfifo(tmp_path / "more")
    arguments = ["train", "model", *FILES, "--temp-dir", "temp"]
    waiting = [HIERO, *arguments, "--lm-text", "more"]
    with subprocess.Popen(waiting, cwd=tmp_path, stderr=subprocess.PIPE) as process:
        with (tmp_path / "more").open("w"):  # Blocks until training opens this pipe.
            process.send_signal(ending)
            process.wait()
        assert b"Traceback" not in process.stderr.read()
    assert process.returncode != 0 and not (tmp_path / "model").exists()
    assert any((tmp_path / "temp").iterdir()) == (ending == signal.SIGKILL)
    done = run_hiero(*arguments, cwd=tmp_path)
    assert done.returncode == 0 and "Reusing the tokenised text" in done.stderr
    assert not any((tmp_path / "temp").iterdir()) and not list(tmp_path.glob(".*"))


@pytest.mark.parametrize("limit", [1_000, 200_000])
def test_a_disk_that_fills_gives_one_line_and_no_model(tmp_path, run_hiero, example, limit):
    done = run_hiero(
        *("train", tmp_path / "model", "--source", example.source, "--target", example.target),
        *("--alignments", example.alignments, "--lm-order", 2),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert str(tmp_path) in done.stderr.splitlines()[-1]
    assert not (tmp_path / "model").exists()
