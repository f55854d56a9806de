"""Options that several commands share: sizes, and what a long job may use."""

import functools
import math
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from hiero.resources import Resources, usable_cores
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
        default="1G",
        show_default=True,
        help="Memory for all processes together.",
    )
    @click.option(
        "--workers",
        type=click.IntRange(1, MAX_WORKERS),
        default=1,
        help="Processes to work in. The result is the same for any number.  "
        "[default: 1, or 2 to tune on a machine with several cores]",
        show_default=False,
    )
    @click.option(
        "--temp-dir",
        type=click.Path(exists=True, file_okay=False, writable=True, path_type=Path),
        help="A folder for temporary files.",
    )
    @functools.wraps(command)
    def with_resources(memory: int, workers: int, temp_dir: Path | None, **others: Any) -> None:
        with progress_display() as progress:
            command(resources=Resources(memory, workers, temp_dir, progress=progress), **others)

    return with_resources


def for_tuning(resources: Resources) -> Resources:
    """Unless --workers was given, tuning takes a second core, to learn two networks at once."""
    source = click.get_current_context().get_parameter_source("workers")
    if source is click.core.ParameterSource.DEFAULT:
        return replace(resources, workers=min(usable_cores(), 2))
    return resources


def finite(ctx: click.Context, param: click.Parameter, number: float | None) -> float | None:
    """Refuses NaN, which passes any range, and infinity."""
    if number is not None and not math.isfinite(number):
        raise click.BadParameter(f"{number} is not a finite number")
    return number
