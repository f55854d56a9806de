"""How `hiero serve` scales with workers, clients and HTTP, and whether its memory levels off."""

import json
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial
from http.client import HTTPConnection
from pathlib import Path

import click
import psutil

from hiero.corpus.lines import read_lines
from hiero.daemon.client import Client
from hiero.errors import HieroError
from hiero.tools.benchmarks.harness.options import model_argument, source_option
from hiero.tools.benchmarks.harness.running import HIERO
from hiero.tools.benchmarks.harness.tables import print_table

_CLIENTS = 64
_LINES_A_TURN = 4 * _CLIENTS
_NEW_WORD_LINES = 100_000
_MEMORY_SAMPLES = 5
_SMALL_CACHE = "8M"
"""A cache that fills long before the lines run out, so that any later growth is a leak."""


@click.command("http")
@model_argument
@source_option
@click.option("--rounds", type=click.IntRange(1), default=3, show_default=True)
def http_command(model: Path, source: Path, rounds: int) -> None:
    """The throughput of 64 clients over HTTP, beside that of the same server's socket."""
    share = "Of the socket's"
    columns = ("Clients", "Sentences a second", share, "Sentences a server CPU-s", share)
    print_table(columns, compare_transports(model, list(read_lines(source)), rounds))


def measure(model: Path, lines: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Yields each measure's name and figure. Speeds are in wall time, so they need idle cores."""
    expected = None
    for workers, clients in ((1, 1), (1, _CLIENTS), (2, _CLIENTS)):
        with _server(model, "--workers", str(workers)) as server:
            texts, seconds = _share_out(partial(_translate, server.socket), lines, clients)
        if texts != (expected := expected or texts):
            raise HieroError(f"{clients} clients of {workers} workers got other translations")
        speed = len(lines) / seconds
        yield f"Sentences a second; workers {workers}, clients {clients}", f"{speed:,.0f}"
    yield from _memory_over_new_words(model)


def compare_transports(model: Path, lines: Sequence[str], rounds: int) -> Iterator[Sequence[str]]:
    """Yields a row of speeds for the socket, and for HTTP with and without keep-alive.

    The transports take turns on a few lines at a time, so that other load slows them all alike.
    """
    with _server(model, "--http", "0") as server:
        assert server.process.stderr is not None
        port = int(server.process.stderr.readline().rpartition(":")[2])
        with closing(HTTPConnection("127.0.0.1", port)) as connection:
            connection.request("GET", "/languages")
            first = json.load(connection.getresponse())[0]
        pair = {"source": first["code"], "target": first["targets"][0]}
        transports = {
            "Socket": partial(_translate, server.socket),
            "HTTP, kept alive": partial(_post, port, pair, "keep-alive"),
            "HTTP, a connection a request": partial(_post, port, pair, "close"),
        }
        wall, cpu = dict.fromkeys(transports, 0.0), dict.fromkeys(transports, 0.0)
        turns = list(transports)
        for start in [*range(0, len(lines), _LINES_A_TURN)] * rounds:
            part = lines[start : start + _LINES_A_TURN]
            expected, _ = _share_out(transports["Socket"], part, _CLIENTS)  # This warms the caches.
            for name in (turns := turns[1:] + turns[:1]):
                before = server.cpu_seconds()
                texts, seconds = _share_out(transports[name], part, _CLIENTS)
                if texts != expected:
                    raise HieroError(f"{name}: the translations changed")
                wall[name] += seconds
                cpu[name] += server.cpu_seconds() - before
    for name in transports:
        figures = [
            (f"{rounds * len(lines) / times[name]:,.0f}", f"{times['Socket'] / times[name]:.0%}")
            for times in (wall, cpu)
        ]
        yield name, *figures[0], *figures[1]


def _share_out(
    client: Callable[[Sequence[str]], list[str]], lines: Sequence[str], clients: int
) -> tuple[list[str], float]:
    """Deals the lines to concurrent clients. Returns the translations and the wall seconds."""
    with ThreadPoolExecutor(clients) as threads:
        started = time.perf_counter()
        replies = list(threads.map(client, [lines[first::clients] for first in range(clients)]))
        seconds = time.perf_counter() - started
    return [replies[at % clients][at // clients] for at in range(len(lines))], seconds


def _post(port: int, pair: dict[str, str], persistence: str, lines: Sequence[str]) -> list[str]:
    headers = {"Content-Type": "application/json", "Connection": persistence}
    texts = []
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        for line in lines:
            connection.request(
                "POST", "/translate", json.dumps({"q": [line], **pair}).encode(), headers
            )
            texts += json.load(connection.getresponse())["translatedText"]
    return texts


def _memory_over_new_words(model: Path) -> Iterator[tuple[str, str]]:
    with _server(model, "--cache", _SMALL_CACHE) as server, Client(server.socket) as client:
        for done in range(1, _NEW_WORD_LINES + 1):
            client.translate(f"w{done}a w{done}b w{done}c")
            if done % (_NEW_WORD_LINES // _MEMORY_SAMPLES) == 0:
                megabytes = client.stats()["memory_bytes"] / 1e6
                yield f"Resident MB after {done:,} lines of new words", f"{megabytes:,.1f}"


def _translate(address: Path, lines: Sequence[str]) -> list[str]:
    with Client(address) as client:
        return [client.translate(line)["text"] for line in lines]


@dataclass(frozen=True)
class _Server:
    process: subprocess.Popen[str]
    socket: Path

    def cpu_seconds(self) -> float:
        front_end = psutil.Process(self.process.pid)
        return sum(sum(one.cpu_times()[:2]) for one in (front_end, *front_end.children()))


@contextmanager
def _server(model: Path, *extra: str) -> Iterator[_Server]:
    with tempfile.TemporaryDirectory() as folder:
        address = Path(folder, "socket")
        options = ("--socket", str(address), "--format", "jsonl", *extra)
        with subprocess.Popen(
            [HIERO, "serve", str(model), *options], stderr=subprocess.PIPE, encoding="utf-8"
        ) as process:
            try:
                assert process.stderr is not None
                if "listening" not in (message := process.stderr.readline()):
                    raise HieroError(f"the server did not start: {message.strip()}")
                yield _Server(process, address)
            finally:
                process.terminate()
