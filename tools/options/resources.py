"""Options that several commands share: sizes, and what a long job may use."""

import functools
import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from hiero.resources import WORKER_BYTES, Resources, container_memory, machine_memory, usable_cores
from hiero.tools.progress import progress_display

_SIZE = re.compile(r"(\d+\.?\d*|\.\d+) *(?:([kmgt])(?:i?b)?|b)?", re.ASCII | re.IGNORECASE)
_UNIT_BYTES = {"": 1, "k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40}
_LARGEST_SIZE = 1 << 60
MAX_WORKERS = 1024


class Size(click.ParamType[int]):
    """A number of bytes, written as 4096, 512K, 64M or 1.5G. Units are powers of 1,024."""

    name = "size"

    def __init__(self, minimum: str = "0") -> None:
        self._minimum = minimum

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        size = _parse_size(str(value))
        if not size <= _LARGEST_SIZE:
            self.fail(f"{value!r} is not a size such as 512M or 2G", param, ctx)
        if size < _parse_size(self._minimum):
            self.fail(f"{value} is too little; the least is {self._minimum}", param, ctx)
        return int(size)


def _parse_size(text: str) -> float:
    """The number of bytes, or NaN if the text is not a size."""
    match = _SIZE.fullmatch(text.strip())
    return float(match[1]) * _UNIT_BYTES[(match[2] or "").lower()] if match else math.nan


update_memory_option = click.option(
    "--memory", type=Size(), help="The most memory to use, mapped pages included."
)
keep_lm_option = click.option(
    "--keep-lm",
    is_flag=True,
    help="Leave removed pairs in the language models for now, which saves estimating them again.",
)


def resource_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds --memory, --workers and --temp-dir, which reach the command as `resources`."""

    @click.option(
        "--memory",
        type=Size(minimum="16M"),
        help="Memory for all processes together.  "
        "[default: 1G, or 300M a core if that is more and half of the machine has it]",
    )
    @click.option(
        "--workers",
        type=click.IntRange(1, MAX_WORKERS),
        help="Processes to work in. The result is the same for any number.  "
        "[default: one for each core, as far as --memory allows]",
    )
    @click.option(
        "--temp-dir",
        type=click.Path(exists=True, file_okay=False, writable=True, path_type=Path),
        help="A folder for temporary files.",
    )
    @functools.wraps(command)
    def with_resources(
        memory: int | None, workers: int | None, temp_dir: Path | None, **others: Any
    ) -> None:
        memory, workers = memory or default_memory(), workers or usable_cores()
        with progress_display() as progress:
            command(resources=Resources(memory, workers, temp_dir, progress=progress), **others)

    return with_resources


def default_memory() -> int:
    """Enough for a worker on every core, within half of the machine's memory."""
    wanted = usable_cores() * WORKER_BYTES * 4 // 3 + (1 << 20)
    return max(min(wanted, (container_memory() or machine_memory()) // 2), Resources.memory)


def finite(ctx: click.Context, param: click.Parameter, number: float | None) -> float | None:
    """Refuses NaN, which passes any range, and infinity."""
    if number is not None and not math.isfinite(number):
        raise click.BadParameter(f"{number} is not a finite number")
    return number
