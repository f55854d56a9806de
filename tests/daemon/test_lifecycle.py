"""Starting and stopping `hiero serve`, and the deaths of its workers."""

import json
import os
import signal
import socket
import sqlite3
from contextlib import closing

import pytest
from commands import PATIENCE
from serving import (
    ENDLESS_TEXT,
    children,
    cpu_ticks,
    jsonl,
    parse_jsonl,
    read_all,
    serving,
    socket_path,
    wait_until,
)

from hiero.daemon.errors import RequestError


def test_a_dead_worker_costs_only_the_request_that_it_had_begun(example_model):
    with serving(example_model) as server, server.connect() as connection:
        replies = connection.makefile("rb")
        [worker] = children(server.process)
        idle = cpu_ticks(worker)
        connection.sendall(jsonl({"id": 1, "text": ENDLESS_TEXT}, {"text": "gato"}))
        wait_until(lambda: cpu_ticks(worker) > idle + 5)
        os.kill(worker, signal.SIGKILL)
        error = {"code": "worker_died", "message": "a worker process ended with signal 9"}
        assert json.loads(replies.readline()) == {"id": 1, "error": error}
        assert json.loads(replies.readline())["text"] == "cat"

        [worker] = children(server.process)
        os.kill(worker, signal.SIGSTOP)
        connection.sendall(jsonl({"text": "perro"}, {"op": "stats"}))
        assert b"bad_json" in server.exchange(b"\n")  # By now the request has been handed on.
        os.kill(worker, signal.SIGKILL)
        assert json.loads(replies.readline())["text"] == "dog"
        assert json.loads(replies.readline())["worker_deaths"] == 2


def test_a_replacement_that_cannot_open_the_model_is_an_error_until_it_can(model_path):
    with serving(model_path) as server, server.client() as client:
        away = model_path.rename(model_path.with_name("away"))
        [worker] = children(server.process)
        os.kill(worker, signal.SIGKILL)
        wait_until(lambda: worker not in children(server.process))
        with pytest.raises(RequestError) as caught:
            client.translate("gato")
        assert caught.value.code == "bad_model"
        away.rename(model_path)
        assert client.translate("gato")["text"] == "cat"


def test_an_update_that_waits_for_another_writer_holds_up_no_one_else(model_path):
    with (
        serving(model_path, "--allow-updates") as server,
        server.connect() as teacher,
        server.client() as client,
        closing(sqlite3.connect(model_path / "grammar.sqlite", isolation_level=None)) as writer,
    ):
        writer.execute("BEGIN IMMEDIATE")
        teacher.sendall(jsonl({"op": "learn", "source": "gato", "target": "puss"}))
        wait_until(lambda: len(children(server.process)) == 2)
        assert client.translate("gato")["text"] == "cat"
        writer.execute("ROLLBACK")
        assert teacher.recv(100) == b'{"ok": true}\n'
        assert client.translate("gato")["text"] == "puss"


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
    "args",
    [(), ("--socket", "s", "--port", 0), ("--port", 0, "--timeout", "nan"), ("--nbest", 1001)],
)
def test_wrong_usage(run_hiero, tmp_path, args):
    assert run_hiero("serve", "model", *args, cwd=tmp_path).returncode == 2
