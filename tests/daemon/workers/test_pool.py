"""Workers that die, cannot start, or wait for a lock."""

import json
import os
import signal
import sqlite3
from contextlib import closing

import pytest
from serving import (
    ENDLESS_TEXT,
    children,
    cpu_ticks,
    jsonl,
    serving,
    wait_until,
)

from hiero.daemon.protocol.errors import RequestError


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
        assert b"bad_json" in server.exchange(b"\n")  # By now the worker has the request.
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
