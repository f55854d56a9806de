"""The option that `train` and `tune` share for the size of the networks."""

from typing import get_args

import click

from hiero.scorers.effort import DEFAULT_EFFORT, Effort

effort_option = click.option(
    "--effort",
    type=click.Choice(get_args(Effort)),
    help="Learn the networks anew, at this size. Larger ones translate better and more slowly.  "
    f"[default: {DEFAULT_EFFORT}, for those that are missing]",
)
