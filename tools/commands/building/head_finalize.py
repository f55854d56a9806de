"""`hiero head-finalize`."""

import functools
from typing import get_args

import click

from hiero.settings import HeadFinalStep


class Steps(click.ParamType[tuple[HeadFinalStep, ...]]):
    """Head finalization's steps, separated by commas, in any order."""

    name = "steps"

    def convert(
        self, value: str, param: click.Parameter | None, ctx: click.Context | None
    ) -> tuple[HeadFinalStep, ...]:
        known: tuple[HeadFinalStep, ...] = get_args(HeadFinalStep)
        chosen = {step.strip() for step in value.split(",")}
        if not chosen <= set(known):
            self.fail(f"{value!r} is not reorder, lexical or reorder,lexical", param, ctx)
        return tuple(step for step in known if step in chosen)


@click.command("head-finalize")
@click.option(
    "--steps",
    type=Steps(),
    default="reorder,lexical",
    show_default=True,
    help="reorder moves heads last; lexical adds particles, and drops articles and plurals.",
)
@click.option("--trees", is_flag=True, help="Write trees instead of strings.")
def command(steps: tuple[HeadFinalStep, ...], trees: bool) -> None:
    """Put English trees on stdin into Japanese-like order, answering each line at once."""
    from hiero.daemon.transports.stdio.filter import filter_lines
    from hiero.syntax.head_final import head_finalize
    from hiero.syntax.penn import format_tree, parse_tree

    def rewrite(line: str) -> str:
        tree = parse_tree(line)
        tree = tree and head_finalize(tree, steps)
        if tree is None:
            return ""
        return format_tree(tree) if trees else " ".join(tree.words())

    if filter_lines(rewrite, functools.partial(click.echo, err=True)):
        click.get_current_context().exit(1)
