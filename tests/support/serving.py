"""Daemons for tests to talk to."""

import contextlib
import json
import os
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from commands import HIERO, PATIENCE

from hiero.daemon.client import Client

ENDLESS_TEXT = "el gato negro de mi hermana ve la casa " * 25_000
"""A text just within the limit on a line, so slow that a test can act during its translation."""


def jsonl(*requests: object) -> bytes:
    return b"".join(json.dumps(request).encode() + b"\n" for request in requests)


def parse_jsonl(text: str | bytes) -> list[dict]:
    data = text.encode() if isinstance(text, str) else text
    return [json.loads(line) for line in data.split(b"\n")[:-1]]


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def children(process: subprocess.Popen) -> list[int]:
    """The ids of the process's children, which for a daemon are its workers."""
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            if int(stat.read_bytes().rpartition(b") ")[2].split(b" ")[1]) == process.pid:
                found.append(int(stat.parent.name))
    return found


def cpu_ticks(pid: int) -> int:
    fields = Path(f"/proc/{pid}/stat").read_bytes().rpartition(b") ")[2].split(b" ")
    return int(fields[11]) + int(fields[12])


@contextlib.contextmanager
def running(*args: object, **options) -> Iterator[subprocess.Popen]:
    """Runs `hiero` with pipes, in its own process group, which is killed when the block ends."""
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    process = subprocess.Popen([HIERO, *map(str, args)], process_group=0, **(pipes | options))
    try:
        yield process
    finally:
        if process.returncode is None:
            os.killpg(process.pid, 9)
        with contextlib.suppress(BrokenPipeError), process:
            pass


def ask(process: subprocess.Popen, line: bytes | dict) -> bytes | dict:
    """Sends one request to a running `hiero translate`, and returns its reply."""
    process.stdin.write(line if isinstance(line, bytes) else jsonl(line))
    process.stdin.flush()
    reply = process.stdout.readline()
    return reply if isinstance(line, bytes) else json.loads(reply)


class Server:
    """A running `hiero serve`. Making one waits until the server is listening."""

    def __init__(self, process: subprocess.Popen) -> None:
        self.process = process
        line = process.stderr.readline().decode()
        assert line.startswith("listening on "), line
        name = line.removeprefix("listening on ").rstrip("\n")
        host, colon, port = name.rpartition(":")
        self.address = (host, int(port)) if colon else name

    def client(self, **options) -> Client:
        return Client(self.address, timeout=PATIENCE, **options)

    def connect(self) -> socket.socket:
        connection = socket.socket(socket.AF_UNIX if type(self.address) is str else socket.AF_INET)
        connection.connect(self.address)
        connection.settimeout(PATIENCE)
        return connection

    def exchange(self, data: bytes) -> bytes:
        """Sends `data`, closes the sending side as `nc -N` does, and returns all the replies."""
        with self.connect() as connection:
            connection.sendall(data)
            connection.shutdown(socket.SHUT_WR)
            return read_all(connection)


def read_all(connection: socket.socket) -> bytes:
    return b"".join(iter(lambda: connection.recv(1 << 16), b""))


@contextlib.contextmanager
def socket_path() -> Iterator[Path]:
    """Yields a path that is short enough for a Unix socket, as pytest's folders may not be."""
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder, "socket")


@contextlib.contextmanager
def serving(model: Path, *args: object, **options) -> Iterator[Server]:
    """Runs `hiero serve` with JSON Lines on a Unix socket, unless `args` say otherwise."""
    with socket_path() as path:
        place = () if {"--socket", "--port"} & set(args) else ("--socket", path)
        with running("serve", model, "--format", "jsonl", *place, *args, **options) as process:
            yield Server(process)
