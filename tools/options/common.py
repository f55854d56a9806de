"""Small parts of options. It imports only click, for the sake of `hiero client`'s start-up."""

from collections.abc import Callable, Sequence

import click

Command = Callable[..., None]

form_option = click.option(
    "--format",
    "form",
    type=click.Choice(["text", "jsonl"]),
    default="text",
    show_default=True,
    help="A sentence on each line, or a JSON request.",
)


def with_options(command: Command, options: Sequence[Callable[[Command], Command]]) -> Command:
    """Adds the options, which the help then lists in this order."""
    for option in reversed(options):
        command = option(command)
    return command
