"""`hiero serve` under a service manager."""

import os
import re
import shutil
import signal
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest
from commands import HIERO, PATIENCE, run_hiero
from serving import children, serving, socket_path, wait_until

from hiero import Client
from hiero.daemon.protocol.errors import RequestError

MANUAL = Path(__file__).parents[3] / "docs/guide/service.md"


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


@contextmanager
def notices():
    """Yields the environment of a watched service, and a function that waits for a notice."""
    with socket_path() as path, socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(path))
        manager.settimeout(PATIENCE)

        def wait_for(state):
            while not (notice := manager.recv(999).decode()).startswith(f"{state}=1"):
                pass
            return notice

        yield {"NOTIFY_SOCKET": str(path), "WATCHDOG_USEC": "900000"}, wait_for


@needs("systemd-socket-activate")
def test_it_takes_its_sockets_from_systemd_and_stops_when_idle(example_model):
    with socket_path() as stream, socket_path() as web, notices() as (variables, wait_for):
        command = ["systemd-socket-activate", "-l", stream, "-l", web, "--fdname=lines:http"]
        command += [f"--setenv={name}={value}" for name, value in variables.items()]
        command += [HIERO, "serve", example_model, "--format", "jsonl", "--idle-exit", "0.5"]
        with subprocess.Popen(command, stderr=subprocess.PIPE) as process:
            try:
                assert all(b"Listening on" in process.stderr.readline() for _ in range(2))
                with (
                    Client(stream, timeout=PATIENCE) as client,
                    socket.socket(socket.AF_UNIX) as http,
                ):
                    assert client.translate("el perro")["text"] == "the dog"
                    http.connect(str(web))
                    http.sendall(b"GET /health HTTP/1.1\r\nHost: localhost\r\n\r\n")
                    assert http.recv(99).startswith(b"HTTP/1.1 200")
                    for state in ("READY", *["WATCHDOG"] * 4):
                        wait_for(state)
                    assert client.translate("el gato")["text"] == "the cat"
                wait_for("STOPPING")
                assert (process.wait(PATIENCE), stream.exists()) == (0, True)
            finally:
                process.kill()


def test_sighup_renews_the_workers_and_the_token(model_path, tmp_path):
    (token := tmp_path / "token").write_text("old")
    options = "--allow-updates", "--token-file", token, "--workers", 2
    with (
        notices() as (variables, wait_for),
        serving(model_path, *options, env=os.environ | variables) as server,
        server.client(token="new") as client,
    ):
        wait_for("READY")
        before = children(server.process)
        with pytest.raises(RequestError, match="token"):
            client.learn("el perro", "the hound")
        token.write_text("new")
        os.killpg(server.process.pid, signal.SIGHUP)
        assert "MONOTONIC_USEC=" in wait_for("RELOADING")
        assert client.translate("el gato")["text"] == "the cat"
        wait_for("READY")
        wait_until(lambda: {*before}.isdisjoint(children(server.process)))
        client.learn("el perro", "the hound")
        assert (client.translate("el perro")["text"], client.stats()["worker_deaths"]) == (
            "the hound",
            0,
        )


def test_a_reload_that_fails_is_reported_and_can_be_repeated(model_path):
    with serving(model_path) as server, server.client() as client:
        (model_path / "lm.bin").rename(model_path / "aside")
        server.process.send_signal(signal.SIGHUP)
        assert server.process.stderr.readline().startswith(b"cannot reload: ")
        (model_path / "aside").rename(model_path / "lm.bin")
        server.process.send_signal(signal.SIGHUP)
        assert server.process.stderr.readline() == b"reloaded\n"
        assert client.translate("el gato")["text"] == "the cat"


def test_one_idle_worker_stays(model_path):
    options = "--workers", 3, "--idle-workers", 0.2, "--allow-updates"
    with serving(model_path, *options) as server, server.client() as client:
        client.learn("el perro", "the hound")
        wait_until(lambda: len(children(server.process)) == 1)
        assert client.translate("el perro")["text"] == "the hound"


def test_read_only_does_not_go_with_updates(example_model):
    done = run_hiero("serve", example_model, "--port", 0, "--read-only", "--allow-updates")
    assert done.returncode == 2


@needs("systemd-analyze")
def test_the_manuals_units_are_valid(tmp_path):
    units = re.findall(r"(?s)# /etc/systemd/system/(\S+)\n(.*?)```", MANUAL.read_text())
    for name, text in units:
        (tmp_path / name).write_text(text.replace("/opt/hiero/bin/hiero", HIERO))
    command = ["systemd-analyze", "verify", "--man=no", *(tmp_path / name for name, _ in units)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (len(units), done.returncode, "hiero" in done.stderr) == (2, 0, False)
