"""`hiero translate`, in its own process and with workers."""

import os
import signal

import pytest
from commands import PATIENCE
from serving import ENDLESS_TEXT, ask, jsonl, parse_jsonl, running

either_way = pytest.mark.parametrize("workers", [1, 2])


@either_way
def test_any_line_gets_exactly_one_line(run_hiero, example_model, workers):
    exchanges = [
        (b"\xef\xbb\xbfgato\r", "cat"),
        (b"", ""),
        (b" \t", ""),
        (b"gato\rnegro", "black cat"),
        (b"caf\xe9", "caf\ufffd"),
        (b"x" * (3 << 20), ""),
        *((word.encode(), word) for word in ["|||", "[X,1]", "<s>", "[]", "(((", "&amp;", "l'eau"]),
        *(
            (word.encode(), word)
            for word in ['{"op":"stats"}', "a\u2028b\x85c", "黒\u3000猫", "a\0b"]
        ),
        (b"perro", "dog"),
    ]
    stdin = b"\n".join(line for line, _ in exchanges)
    done = run_hiero("translate", example_model, "--workers", workers, stdin=stdin)
    assert done.stdout == "".join(f"{reply}\n" for _, reply in exchanges)
    assert sorted(done.stderr.split("\n")[:-1]) == [
        "line 5: warning: invalid UTF-8 was replaced",
        "line 6: the line is longer than 1 MiB",
    ]
    assert done.returncode == 1


@either_way
def test_a_reply_comes_while_stdin_is_open_and_sigterm_ends_well(example_model, workers):
    with running("translate", example_model, "--workers", workers) as process:
        assert ask(process, b"gato\nunfinished") == b"cat\n"
        os.killpg(process.pid, signal.SIGTERM)
        assert process.wait(PATIENCE) == 0
        assert process.stdout.read() == b""
        assert b"stopped by SIGTERM after line 1" in process.stderr.read()


@either_way
def test_ctrl_c_is_quiet(example_model, workers):
    with running("translate", example_model, "--workers", workers) as process:
        assert ask(process, b"gato\n") == b"cat\n"
        os.killpg(process.pid, signal.SIGINT)
        assert (process.wait(PATIENCE), process.stderr.read()) == (130, b"")


@either_way
def test_a_closed_stdout_is_quiet(example_model, workers):
    with running("translate", example_model, "--workers", workers) as process:
        process.stdout.close()
        process.stdin.write(b"gato\n" * 100)
        process.stdin.flush()
        assert (process.wait(PATIENCE), process.stderr.read()) == (0, b"")


@either_way
def test_no_stdin_or_stdout_at_all_is_an_empty_stream(run_hiero, example_model, workers):
    args = ("translate", example_model, "--workers", workers)
    done = run_hiero(*args, preexec_fn=lambda: os.closerange(0, 2))
    assert (done.returncode, done.stderr) == (0, "")


@either_way
def test_a_full_disk_is_one_line(example_model, workers):
    with (
        open("/dev/full", "wb") as full,  # noqa: PTH123
        running("translate", example_model, "--workers", workers, stdout=full) as process,
    ):
        _, message = process.communicate(b"gato\n" * 9, PATIENCE)
    assert (process.returncode, message) == (1, b"Error: stdout: No space left on device\n")


@either_way
def test_a_missing_model_is_one_line(run_hiero, tmp_path, workers):
    done = run_hiero("translate", tmp_path / "absent", "--workers", workers, stdin="a\n")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert "absent" in done.stderr


def test_nbest_lists_of_a_file_are_the_same_for_any_number_of_workers(example_model, example):
    outputs = set()
    for workers in (1, 2):
        args = ("translate", example_model, "--nbest", 3, "--workers", workers)
        with example.unseen.open("rb") as file, running(*args, stdin=file) as process:
            outputs.add(process.communicate(timeout=PATIENCE)[0].decode())
        assert process.returncode == 0
    [output] = outputs
    entries = [line.split(" ||| ") for line in output.split("\n")[:-1]]
    assert {len(entry) for entry in entries} == {4}
    assert list(dict.fromkeys(int(entry[0]) for entry in entries)) == list(range(8))


def test_a_blank_line_keeps_its_entry_in_an_nbest_list(run_hiero, example_model):
    done = run_hiero("translate", example_model, "--nbest", 1, stdin="gato\n\n|||\n")
    assert [line.split(" ||| ")[:2] for line in done.stdout.split("\n")[:-1]] == [
        ["0", "cat"],
        ["1", ""],
        ["2", "&#124;&#124;&#124;"],
    ]


@either_way
def test_each_request_sees_exactly_the_updates_before_it(run_hiero, model_path, workers):
    pair = {"source": "el gato negro", "target": "the dark feline"}
    translate = {"text": pair["source"]}
    cycle = [translate, {"op": "learn", "weight": 2, **pair}, translate, translate]
    cycle += [{"op": "forget", **pair}, translate, {"op": "forget", **pair}]
    args = ("translate", model_path, "--format", "jsonl", "--workers", workers)
    done = run_hiero(*args, stdin=jsonl(*cycle * 3, {"op": "stats"}))
    *replies, stats = parse_jsonl(done.stdout)
    old, new = "the black cat", pair["target"]
    assert [
        reply.get("text") or reply.get("ok") or reply["error"]["code"] for reply in replies
    ] == [*(old, True, new, new, True, old, "not_found")] * 3
    counts = [stats[name] for name in ("requests", "errors", "translated", "learned", "forgotten")]
    assert counts == [21, 3, 12, 3, 3]
    assert 0 < stats["latency_ms"]["p50"] <= stats["latency_ms"]["p99"]
    assert stats["cache_budget"] == (64 << 20) // workers and stats["memory_bytes"] > 0
    assert (done.returncode, done.stderr) == (0, "")


def test_a_time_limit_costs_only_its_line(run_hiero, example_model):
    stdin = f"gato\n{ENDLESS_TEXT}\nperro\n"
    done = run_hiero("translate", example_model, "--timeout", 2, "--beam", 5000, stdin=stdin)
    assert (done.returncode, done.stdout) == (1, "cat\n\ndog\n")
    assert done.stderr == "line 2: no translation within 2 s (see --timeout)\n"


def test_the_markup_flag(run_hiero, example_model):
    line = 'el <n translation="tomcat">gato</n>\n'
    done = run_hiero("translate", example_model, "--xml-input", "exclusive", stdin=line)
    assert done.stdout == "the tomcat\n"
