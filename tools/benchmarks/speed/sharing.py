"""What it costs one daemon to serve many projects over one base."""

import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from itertools import cycle
from pathlib import Path

import click
import psutil

from hiero.corpus.lines import read_lines
from hiero.daemon.client import Client
from hiero.errors import HieroError, InputError
from hiero.model.model import Model
from hiero.search.weights import format_weights
from hiero.tools.benchmarks.harness import options
from hiero.tools.benchmarks.harness.memory import resident_memory
from hiero.tools.benchmarks.harness.running import HIERO
from hiero.tools.benchmarks.harness.tables import print_table


@click.command()
@options.model_argument
@options.source_option
@click.option("--count", type=click.IntRange(2), default=50, show_default=True)
def sharing(model: Path, source: Path, count: int) -> None:
    """Serve the project MODEL alone, and as so many copies with different weights, by turns."""
    with tempfile.TemporaryDirectory() as name, ExitStack() as stack:
        copies = _copies(model, Path(name), count)
        daemons = [_Daemon(paths, stack) for paths in (copies[:1], copies)]
        # The daemons take turns, so that other load on the machine slows both alike.
        for line in read_lines(source):
            for daemon in daemons:
                daemon.translate(line)
        one, many = (daemon.used() for daemon in daemons)
    print_table(
        ("Projects", "CPU-s", "MB"),
        [
            *((size, f"{cpu:.1f}", f"{mb:.0f}") for size, (cpu, mb) in ((1, one), (count, many))),
            ("Ratio", *(f"{b / max(a, 0.01):.2f}" for a, b in zip(one, many, strict=True))),
        ],
    )


def _copies(project: Path, folder: Path, count: int) -> list[Path]:
    with Model(project) as model:
        if not model.project.is_separate:
            raise InputError(f"{project}: is not a project")
        weights = dict(model.project.weights)
    copies = [shutil.copytree(project, folder / str(number)) for number in range(count)]
    for number, copy in enumerate(copies):
        changed = weights | {"words": weights["words"] + number / 1e6}
        (copy / "weights.txt").write_text(format_weights(changed), encoding="utf-8")
    return copies


class _Daemon:
    def __init__(self, models: Sequence[Path], stack: ExitStack) -> None:
        address = models[0].with_name(f"socket-{len(models)}")
        command = [HIERO, "serve", *map(str, models), "--socket", str(address), "--format", "jsonl"]
        process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.PIPE, text=True))
        stack.callback(process.terminate)
        assert process.stderr is not None
        if "listening" not in (message := process.stderr.readline()):
            raise HieroError(f"the server did not start: {message.strip()}")
        self._clients = cycle([stack.enter_context(Client(address, model=m.name)) for m in models])
        self._process = psutil.Process(process.pid)
        self._start = self._cpu_seconds()

    def translate(self, line: str) -> None:
        next(self._clients).translate(line)

    def used(self) -> tuple[float, float]:
        """The CPU seconds since it began to listen, and its resident megabytes."""
        return self._cpu_seconds() - self._start, resident_memory(self._process, ()).resident / 1e6

    def _cpu_seconds(self) -> float:
        processes = self._process, *self._process.children(recursive=True)
        return sum(sum(process.cpu_times()[:2]) for process in processes)
