"""What training costs."""

import re
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import click

from hiero.model.files.folder import ModelFolder
from hiero.model.model import Model
from hiero.settings import DecodeOptions
from hiero.tools.benchmarks.harness.memory import MEMORY_COLUMNS
from hiero.tools.benchmarks.harness.running import HIERO, run
from hiero.tools.benchmarks.harness.tables import print_table

_STAGE = re.compile(r"^(.*): done in (\S+)$", re.MULTILINE)
_SAMPLE_SECONDS = 3


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("model", type=click.Path(path_type=Path))
@click.argument("options", nargs=-1, type=click.UNPROCESSED)
def training(model: Path, options: tuple[str, ...]) -> None:
    """Run `hiero train MODEL OPTIONS`, measuring all its processes together, and each stage.

    The serial share is the CPU time of the process that hands out the tasks. With --workers 1, that
    process does everything, and the stages' seconds are their shares of the work.
    """
    finished = threading.Event()
    with ThreadPoolExecutor(1) as watcher:
        disk = watcher.submit(_peak_bytes, model.with_name(f".{model.name}.unfinished"), finished)
        try:
            result = run([HIERO, "train", str(model), *options])
        finally:
            finished.set()
    with Model(model, DecodeOptions()) as trained:
        rules = trained.stats()["rules"]
    size = ModelFolder(model).grammar.stat().st_size
    row = (
        f"{result.cpu_seconds:,.1f}",
        f"{result.wall_seconds:,.1f}",
        f"{result.own_cpu_seconds / result.cpu_seconds:.0%}",
        *result.memory.megabytes()[:2],
        f"{disk.result() / 1e6:,.0f}",
        f"{rules:,}",
        f"{size / max(rules, 1):.1f}",
    )
    sizes = *MEMORY_COLUMNS[:2], "Peak disk MB", "Rules", "Bytes a rule"
    print_table(("CPU-s", "Wall s", "Serial share", *sizes), [row])
    click.echo()
    print_table(("Stage", "Wall time"), _STAGE.findall(result.messages))


def _peak_bytes(folder: Path, finished: threading.Event) -> int:
    """The most disk space that the folder takes, from samples."""
    peak = 0
    while not finished.wait(_SAMPLE_SECONDS):
        sizes = {}
        with suppress(FileNotFoundError):  # A sample is lost if a file goes while it is taken.
            for status in map(Path.stat, folder.rglob("*")):
                sizes[status.st_ino] = 512 * status.st_blocks
        peak = max(peak, sum(sizes.values()))
    return peak
