"""How `hiero serve` scales with workers and clients, and whether its memory levels off."""

import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from hiero.daemon.client import Client
from hiero.errors import HieroError
from hiero.tools.benchmarks.running import HIERO

_CLIENTS = 64
_NEW_WORD_LINES = 100_000
_MEMORY_SAMPLES = 5
_SMALL_CACHE = "8M"
"""Full well before the lines run out, so that any later growth is a leak."""


def measure(model: Path, lines: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Rows of a name and a figure. Speeds are by the clock, so they need idle cores."""
    expected = None
    for workers, clients in ((1, 1), (1, _CLIENTS), (2, _CLIENTS)):
        with (
            _server(model, "--workers", str(workers)) as address,
            ThreadPoolExecutor(clients) as threads,
        ):
            shares = [lines[first::clients] for first in range(clients)]
            started = time.perf_counter()
            replies = list(threads.map(_translate, [address] * clients, shares))
            speed = len(lines) / (time.perf_counter() - started)
        texts = [replies[number % clients][number // clients] for number in range(len(lines))]
        if texts != (expected := expected or texts):
            raise HieroError(f"{clients} clients of {workers} workers got other translations")
        yield f"Sentences a second; workers {workers}, clients {clients}", f"{speed:,.0f}"
    yield from _memory_over_new_words(model)


def _memory_over_new_words(model: Path) -> Iterator[tuple[str, str]]:
    with _server(model, "--cache", _SMALL_CACHE) as address, Client(address) as client:
        for done in range(1, _NEW_WORD_LINES + 1):
            client.translate(f"w{done}a w{done}b w{done}c")
            if done % (_NEW_WORD_LINES // _MEMORY_SAMPLES) == 0:
                megabytes = client.stats()["memory_bytes"] / 1e6
                yield f"Resident MB after {done:,} lines of new words", f"{megabytes:,.1f}"


def _translate(address: Path, lines: Sequence[str]) -> list[str]:
    with Client(address) as client:
        return [client.translate(line)["text"] for line in lines]


@contextmanager
def _server(model: Path, *extra: str) -> Iterator[Path]:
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
                yield address
            finally:
                process.terminate()
