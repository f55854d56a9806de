"""The arguments that `translate` and `serve` share."""

import functools
from collections.abc import Callable
from typing import Any

import click

from hiero.daemon.protocol.limits import IDLE_WORKER_SECONDS
from hiero.settings import MAX_BEAM, DecodeOptions
from hiero.tools.options.common import Command, form_option, with_options
from hiero.tools.options.resources import MAX_WORKERS, Size, finite
from hiero.translation.request import OPTIONS, Option, Request


def stream_options(timeout: float, workers: int | None) -> Callable[[Command], Command]:
    """Adds the shared options to a command. `timeout` and `workers` are those options' defaults.

    Each option of `Request` that has a help text becomes a flag. These flags reach the command
    together, as the request `defaults`.
    """
    flags = [option for option in OPTIONS if option.help]
    decorators = (
        form_option,
        *map(_flag, flags),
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
            callback=finite,
            default=timeout,
            show_default=True,
            metavar="SECONDS",
            help="Give up on a translation after this long; 0 is never.",
        ),
        click.option(
            "--idle-workers",
            "idle_seconds",
            type=click.FloatRange(min=0),
            callback=finite,
            default=IDLE_WORKER_SECONDS,
            show_default=True,
            metavar="SECONDS",
            help="End a worker that has had no work for this long; 0 is never.",
        ),
        click.option("--read-only", is_flag=True, help="Refuse updates."),
    )

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def with_defaults(**arguments: Any) -> None:
            given = {option.name: arguments.pop(option.name) for option in flags}
            command(defaults=Request("", **given), **arguments)

        return with_options(with_defaults, decorators)

    return decorate


def request_flag(name: str) -> Callable[[Command], Command]:
    """The flag of one option of `Request`, for a command that takes no others."""
    return _flag(next(option for option in OPTIONS if option.name == name))


def _flag(option: Option) -> Callable[[Command], Command]:
    """The click option for an option of `Request`, chosen by the kind of its value."""
    name = f"--{option.name.replace('_', '-')}"
    flag = functools.partial(click.option, name, default=option.default, help=option.help)
    if option.choices:
        return flag(type=click.Choice(option.choices))
    if option.kind is int:
        return flag(type=click.IntRange(0, option.most), metavar="N")
    if option.kind is float:
        return flag(type=click.FloatRange(0, option.most), callback=finite, metavar="X")
    return flag(is_flag=option.kind is bool)
