"""What training costs."""

from pathlib import Path

import click

from hiero.model.files.folder import ModelFolder
from hiero.model.model import Model
from hiero.settings import DecodeOptions
from hiero.tools.benchmarks.harness.memory import MEMORY_COLUMNS
from hiero.tools.benchmarks.harness.running import HIERO, run
from hiero.tools.benchmarks.harness.tables import print_table


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("model", type=click.Path(path_type=Path))
@click.argument("options", nargs=-1, type=click.UNPROCESSED)
def training(model: Path, options: tuple[str, ...]) -> None:
    """Run `hiero train MODEL OPTIONS`, measuring all its processes together."""
    result = run([HIERO, "train", str(model), *options])
    with Model(model, DecodeOptions()) as trained:
        rules = trained.stats()["rules"]
    size = ModelFolder(model).grammar.stat().st_size
    row = (
        f"{result.cpu_seconds:,.1f}",
        f"{result.wall_seconds:,.1f}",
        *result.memory.megabytes()[:2],
        f"{rules:,}",
        f"{size / max(rules, 1):.1f}",
    )
    print_table(("CPU-s", "Wall s", *MEMORY_COLUMNS[:2], "Rules", "Bytes a rule"), [row])
