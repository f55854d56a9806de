"""`hiero translate` between other tools: records, compressed input, and long runs."""

import bz2
import gzip
import lzma
import random
import signal
import time

import pytest
import zstandard
from commands import PATIENCE, run_hiero
from serving import ask, children, jsonl, parse_jsonl, running, wait_until

CAT, DOG = "el gato negro", "el perro"


@pytest.mark.parametrize("workers", [1, 2])
def test_a_record_is_answered_at_once_and_is_never_a_request(model_path, workers):
    lesson = {"op": "learn", "source": CAT, "target": "x", "text": CAT}
    options = "--field", "text", "--into", "en", "--workers", workers
    with running("translate", model_path, *options) as process:
        assert ask(process, lesson) == lesson | {"en": "the black cat"}
        assert ask(process, b"{\r\n") == b"{\r\n"
        assert ask(process, {"text": CAT})["en"] == "the black cat"
        process.stdin.close()
        assert process.wait(PATIENCE) == 0
        assert process.stderr.read().startswith(b"line 2: warning: left as it is: not JSON")


@pytest.mark.parametrize(
    ("options", "line", "expected"),
    [
        (("--column", 1, "--column", 3), f"{CAT}\t{CAT}\t{DOG}", f"the black cat\t{CAT}\tthe dog"),
        (("--column", 2, "--delimiter", ";"), f'1;"{DOG}"\r\n', '1;"the dog"\r\n'),
        (("--only", "<(.*?)>"), f"{CAT} <{DOG}>\n", f"{CAT} <the dog>\n"),
    ],
)
def test_columns_and_matches(example_model, options, line, expected):
    assert run_hiero("translate", example_model, *options, stdin=line).stdout == expected


@pytest.mark.parametrize(
    "options",
    [
        ("--into", "a"),
        ("--field", "a", "--column", 1),
        ("--field", "a", "--format", "jsonl"),
        ("--column", 1, "--delimiter", "ab"),
        ("--only", "("),
    ],
)
def test_options_that_do_not_fit_are_wrong_usage(example_model, options):
    assert run_hiero("translate", example_model, *options).returncode == 2


@pytest.mark.parametrize("module", [gzip, bz2, lzma, zstandard])
def test_compressed_input_is_read(example_model, module):
    done = run_hiero("translate", example_model, stdin=module.compress(f"{DOG}\n".encode() * 3))
    assert (done.returncode, done.stdout) == (0, "the dog\n" * 3)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(b"el gato\n" * 99)[:-12], "truncated"),
        ("el gato\n".encode("utf-16"), "UTF-16"),
        (b"PK\x03\x04\n", "zip"),
        (random.Random(1).randbytes(4000), "binary data"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_input_that_is_not_text_is_refused(example_model, data, cause):
    done = run_hiero("translate", example_model, stdin=data)
    assert (done.returncode, done.stderr[:13], cause in done.stderr) == (1, "Error: stdin:", True)


def test_read_only_refuses_updates(model_path):
    requests = jsonl({"op": "learn", "source": DOG, "target": "x"}, {"text": DOG})
    done = run_hiero("translate", model_path, "--format", "jsonl", "--read-only", stdin=requests)
    refusal, reply = parse_jsonl(done.stdout)
    assert (refusal["error"]["code"], reply["text"]) == ("forbidden", "the dog")


def test_a_run_that_is_cut_short_says_so(example_model):
    with running("translate", example_model) as process:
        ask(process, b"el gato\n")
        process.terminate()
        assert process.wait(PATIENCE) == 0
        assert b"stopped by SIGTERM after line 1;" in process.stderr.read()


def test_idle_workers_end_and_come_back(example_model):
    with running("translate", example_model, "--workers", 2, "--idle-workers", 0.2) as process:
        for _ in range(2):
            assert ask(process, f"{DOG}\n".encode()) == b"the dog\n"
            wait_until(lambda: not children(process))


@pytest.fixture
def long_run(tmp_path, example_model):
    """A command's arguments, its output's path, and what that should come to hold."""
    lines = [f"el gato negro de mi hermana ve la casa n{number}\n" for number in range(1500)]
    (source := tmp_path / "in.gz").write_bytes(gzip.compress("".join(lines).encode()))
    first = run_hiero("translate", example_model, stdin=lines[0]).stdout
    expected = "".join(first.replace("n0", f"n{number}") for number in range(len(lines)))
    output = tmp_path / "out"
    return ("translate", example_model, "--input", source, "--output", output), output, expected


def stop_midway(arguments, output, number):
    """Pauses the run, so that its time to save comes on any machine."""
    unfinished, progress = (output.with_name(f".out.{end}") for end in ("unfinished", "progress"))
    with running(*arguments, "--workers", 1) as process:
        wait_until(lambda: unfinished.exists() and unfinished.stat().st_size)
        process.send_signal(signal.SIGSTOP)
        assert "another run is writing it" in run_hiero(*arguments).stderr
        time.sleep(1)
        process.send_signal(signal.SIGCONT)
        wait_until(progress.exists)
        process.send_signal(number)
        assert process.wait(PATIENCE) != 0
    return unfinished


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_a_stopped_run_goes_on(long_run, number):
    arguments, output, expected = long_run
    output.write_text("earlier")
    stop_midway(arguments, output, number)
    assert output.read_text() == "earlier"
    done = run_hiero(*arguments, "--workers", 2)
    assert (done.returncode, done.stderr[:14]) == (0, "Going on after")
    assert output.read_text() == expected
    assert sorted(path.name for path in output.parent.iterdir()) == ["in.gz", "out"]


@pytest.mark.parametrize("change", ["input", "output"])
def test_a_run_starts_again_if_its_input_or_its_output_so_far_has_changed(long_run, change):
    arguments, output, expected = long_run
    unfinished = stop_midway(arguments, output, signal.SIGKILL)
    if change == "input":
        arguments[3].write_bytes(gzip.compress(f"{DOG}\n".encode()))
    else:
        unfinished.write_bytes(unfinished.read_bytes().upper())
    assert "Going on" not in run_hiero(*arguments).stderr
    assert output.read_text() == ("the dog\n" if change == "input" else expected)


def test_a_file_can_replace_itself_and_a_log_gets_progress(example_model, tmp_path):
    (path := tmp_path / "text.xz").write_bytes(lzma.compress(f"{DOG}\n".encode()))
    with (
        (log := tmp_path / "log").open("w") as file,
        running("translate", example_model, "--input", path, "--output", path, stderr=file) as run,
    ):
        assert run.wait(PATIENCE) == 0
    assert lzma.decompress(path.read_bytes()) == b"the dog\n"
    assert log.read_text().startswith("Translating ...\nTranslating: done in 0:")
