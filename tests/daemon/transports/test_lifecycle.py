"""Starting and stopping `hiero serve`."""

import os
import signal
import socket

import pytest
from commands import PATIENCE
from serving import (
    children,
    jsonl,
    parse_jsonl,
    read_all,
    serving,
    socket_path,
)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_to_the_group_finishes_requests_and_removes_the_socket(example_model, number):
    with (
        socket_path() as path,
        serving(example_model, "--socket", path) as server,
        server.connect() as idle,
        server.connect() as busy,
    ):
        [worker] = children(server.process)
        os.kill(worker, signal.SIGSTOP)
        busy.sendall(jsonl({"text": "gato"}, {"text": "perro"}) + b'{"text": "unfini')
        assert b"bad_json" in server.exchange(b"\n")
        os.killpg(server.process.pid, number)
        assert read_all(idle) == b""
        assert not path.exists()
        os.kill(worker, signal.SIGCONT)
        assert [reply["text"] for reply in parse_jsonl(read_all(busy))] == ["cat", "dog"]
        assert (server.process.wait(PATIENCE), server.process.stderr.read()) == (0, b"")
        with pytest.raises(ProcessLookupError):
            os.kill(worker, 0)


def test_a_client_that_never_reads_cannot_prevent_stopping(example_model):
    with serving(example_model) as server, server.connect() as rude:
        rude.settimeout(0.3)
        with pytest.raises(TimeoutError):
            rude.sendall(jsonl({"id": "x" * 100_000, "text": ""}) * 100)
        server.process.terminate()
        assert (server.process.wait(PATIENCE), server.process.stderr.read()) == (0, b"")


def test_a_stale_socket_is_replaced_and_a_live_one_is_not(run_hiero, example_model):
    with socket_path() as path:
        with socket.socket(socket.AF_UNIX) as stale:
            stale.bind(str(path))
        with serving(example_model, "--socket", path) as server:
            done = run_hiero("serve", example_model, "--socket", path)
            assert done.stderr == f"Error: cannot listen on {path}: another server is using it\n"
            assert done.returncode == 1
            assert b"cat" in server.exchange(b'{"text": "gato"}')


def test_a_failed_start_is_one_line_and_leaves_the_folder_as_it_was(run_hiero, tmp_path):
    (tmp_path / "notes").write_text("mine")
    (tmp_path / "blank").write_text("\n")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for args, cause in [
            (("--socket", "notes"), "notes: it exists and is not a socket"),
            (("--socket", "a" * 200), "too long"),
            (("--socket", "new"), "absent-model"),
            (("--socket", "new", "--token-file", "blank"), "blank: a token is"),
            (("--port", taken.getsockname()[1]), "already in use"),
        ]:
            done = run_hiero("serve", "absent-model", *args, cwd=tmp_path)
            assert (done.returncode, done.stderr.count("\n")) == (1, 1)
            assert cause in done.stderr
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {
        "notes": "mine",
        "blank": "\n",
    }


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        ((), "give --http, --socket or --port"),
        (("--socket", "s", "--port", 0), "not both"),
        (("--socket", "s", "--host", "localhost"), "--host goes with"),
        (("--port", 0, "--timeout", "nan"), "not a finite number"),
        (("--port", 0, "--min-confidence", "nan"), "not a finite number"),
        (("--port", 0, "--min-confidence", "80"), "not in the range"),
        (("--port", 0, "--nbest", 1001), "'--nbest'"),
    ],
)
def test_wrong_usage(run_hiero, tmp_path, args, cause):
    done = run_hiero("serve", "model", *args, cwd=tmp_path)
    assert (done.returncode, cause in done.stderr) == (2, True)
