"""The options that choose which part of each record `translate` translates."""

import functools
import re
from typing import Any

import click

from hiero.daemon.protocol.records.selection import Selection
from hiero.tools.options.common import Command, with_options

_OPTIONS = (
    click.option(
        "--field",
        "names",
        multiple=True,
        metavar="NAME",
        help="Each line is a JSON object: translate this string, or a nested a.b. May repeat.",
    ),
    click.option(
        "--into",
        multiple=True,
        metavar="NAME",
        help="Put the translation in this field instead; one for each --field.",
    ),
    click.option(
        "--column",
        "numbers",
        type=click.IntRange(min=1),
        multiple=True,
        metavar="N",
        help="Translate this column, counted from 1. May repeat.",
    ),
    click.option(
        "--delimiter", metavar="C", help="What separates the columns of CSV.  [default: a tab]"
    ),
    click.option("--only", metavar="REGEX", help="Translate the first group of each match."),
    click.option("--header", "has_header", is_flag=True, help="Leave the first record as it is."),
)


def record_options(command: Command) -> Command:
    """Adds the options, which reach the command as `selection` and `has_header`."""

    @functools.wraps(command)
    def with_selection(**arguments: Any) -> None:
        chosen = [arguments.pop(name) for name in ("names", "into", "numbers", "delimiter", "only")]
        if (selection := _selection(*chosen)) is None and arguments["has_header"]:
            raise click.UsageError("--header goes with --column, --field or --only")
        command(selection=selection, **arguments)

    return with_options(with_selection, _OPTIONS)


def _selection(
    names: tuple[str, ...],
    into: tuple[str, ...],
    numbers: tuple[int, ...],
    delimiter: str | None,
    only: str | None,
) -> Selection | None:
    if bool(names) + bool(numbers) + (only is not None) > 1:
        raise click.UsageError("give only one of --field, --column and --only")
    if into and len(into) != len(names):
        raise click.UsageError("give one --into for each --field")
    if len({*names}) < len(names) or len({*into}) < len(into):
        raise click.UsageError("a field is named twice")
    if delimiter is not None and not numbers:
        raise click.UsageError("--delimiter goes with --column")
    if names:
        from hiero.daemon.protocol.records.fields import Fields

        return Fields(names, into)
    if numbers:
        from hiero.daemon.protocol.records.columns import Columns

        mark = "\t" if delimiter in (None, r"\t", "tab") else delimiter
        if not mark or len(mark) > 1 or mark in '"\r\n':
            raise click.UsageError("--delimiter is one character, and no quote or line break")
        return Columns(numbers, mark)
    if only is not None:
        from hiero.daemon.protocol.records.matches import Matches

        try:
            return Matches(re.compile(only))
        except (re.error, OverflowError, RecursionError) as error:
            raise click.UsageError(f"--only is not a regular expression: {error}") from None
    return None
