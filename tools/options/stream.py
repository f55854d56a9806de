"""The arguments that `translate` and `serve` share."""

import math
from collections.abc import Callable
from typing import get_args

import click

from hiero.daemon.protocol.limits import MAX_NBEST
from hiero.settings import MAX_BEAM, DecodeOptions, XmlInput
from hiero.tools.options.resources import MAX_WORKERS, Size

Command = Callable[..., None]


def stream_options(timeout: float, workers: int | None) -> Callable[[Command], Command]:
    """`timeout` and `workers` are the defaults of those options."""
    decorators = (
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
            "--xml-input",
            type=click.Choice(get_args(XmlInput)),
            help="Obey Moses's markup in the input, in this mode. Without it, markup is text.",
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
            show_default=f"{DecodeOptions.cache_bytes >> 20}M, divided among the workers",
            help="The most memory for all of one worker's caches.",
        ),
        click.option(
            "--memory",
            type=Size(),
            show_default="a container's limit",
            help="Memory for all processes together, mapped pages included.",
        ),
        click.option(
            "--workers",
            type=click.IntRange(1, MAX_WORKERS),
            default=workers,
            show_default=True if workers else "up to one a core, when much input is waiting",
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
