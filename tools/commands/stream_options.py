"""The arguments that `translate` and `serve` share."""

import math
from collections.abc import Callable
from pathlib import Path

import click

from hiero.daemon.limits import MAX_NBEST
from hiero.settings import MAX_BEAM, DecodeOptions
from hiero.tools.commands.options import MAX_WORKERS, Size

Command = Callable[..., None]


def stream_options(timeout: float) -> Callable[[Command], Command]:
    """Passes `model`, `form`, `nbest`, `beam`, `cache`, `workers` and `timeout`."""
    decorators = (
        click.argument("model", type=click.Path(path_type=Path)),
        click.option(
            "--format",
            "form",
            type=click.Choice(["text", "jsonl"]),
            default="text",
            show_default=True,
            help="A sentence on each line, or a JSON request.",
        ),
        click.option(
            "--nbest",
            type=click.IntRange(0, MAX_NBEST),
            default=0,
            metavar="N",
            help="Give the N best translations; as text, in Moses's n-best form.",
        ),
        click.option(
            "--beam",
            type=click.IntRange(1, MAX_BEAM),
            default=DecodeOptions.beam,
            show_default=True,
            metavar="N",
            help="Wider is slower, and makes fewer search errors.",
        ),
        click.option(
            "--cache",
            type=Size(),
            default=f"{DecodeOptions.cache_bytes >> 20}M",
            show_default=True,
            help="Memory for all of one worker's caches.",
        ),
        click.option(
            "--workers",
            type=click.IntRange(1, MAX_WORKERS),
            default=1,
            show_default=True,
            metavar="N",
            help="Processes that translate. The output is the same for any number.",
        ),
        click.option(
            "--timeout",
            type=click.FloatRange(min=0),
            callback=_finite,
            default=timeout,
            show_default=True,
            metavar="SECONDS",
            help="Give up on a translation after this long; 0 is never.",
        ),
    )

    def decorate(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def _finite(ctx: click.Context, param: click.Parameter, seconds: float) -> float:
    if not math.isfinite(seconds):
        raise click.BadParameter(f"{seconds} is not a number of seconds")
    return seconds
