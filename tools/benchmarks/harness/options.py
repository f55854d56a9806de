"""The arguments that benchmarks share."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
MODEL = click.Path(exists=True, file_okay=False, path_type=Path)
model_argument = click.argument("model", type=MODEL)
source_option = click.option("--source", type=FILE, required=True, help="Plain text.")
target_option = click.option("--target", type=FILE, required=True, help="Its translations.")
runs_option = click.option("--runs", type=click.IntRange(1), default=3, show_default=True)


def numbers(text: str) -> tuple[int, ...]:
    parsed = tuple(map(int, text.split(",")))
    if min(parsed) < 1:
        raise ValueError(f"{text} is not a list of positive numbers")
    return parsed


@contextmanager
def scratch_copy(model: Path) -> Iterator[Path]:
    """Yields a temporary copy of a model, made beside it so that it is on the same disk."""
    with tempfile.TemporaryDirectory(dir=model.parent, prefix=f".{model.name}.") as folder:
        yield shutil.copytree(model, Path(folder, "model"))
