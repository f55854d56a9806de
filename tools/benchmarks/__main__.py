"""The benchmarks' command line. Each prints a Markdown table."""

import importlib
import pkgutil
from collections.abc import Iterator

import click
from threadpoolctl import threadpool_limits

from hiero.errors import HieroError
from hiero.tools import benchmarks as package


def _commands() -> Iterator[click.Command]:
    """Every click command in a module below this folder is a benchmark."""
    for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        if not found.name.endswith(".__main__"):
            module = importlib.import_module(found.name)
            yield from (one for one in vars(module).values() if isinstance(one, click.Command))


benchmarks = click.Group(
    commands=list(_commands()), help="Measure hiero's time, memory and quality."
)

if __name__ == "__main__":
    try:
        with threadpool_limits(1, "blas"):  # As in the `hiero` command.
            benchmarks()
    except (HieroError, OSError) as error:
        raise SystemExit(f"Error: {error}") from error
