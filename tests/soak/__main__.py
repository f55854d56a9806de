"""Runs the soak. The seed fixes the steps and faults, but not how the processes interleave."""

import contextlib
import os
import sys
import tempfile
from pathlib import Path

import click

from soak.faults import preload


@click.command()
@click.option("--seed", default=1)
@click.option("--kills", default=1000)
@click.option("--failures", default=sys.maxsize, help="Try only this many of each step's failures.")
def main(seed: int, kills: int, failures: int) -> None:
    preload()
    from soak.steps import NAMES
    from soak.trials import Trials

    with (
        tempfile.TemporaryDirectory() as folder,
        Path(os.devnull).open("w") as nowhere,
        contextlib.redirect_stdout(nowhere),
        contextlib.redirect_stderr(nowhere),
    ):
        trials = Trials(Path(folder), seed)
        try:
            trials.kill(kills)
            for name in (*NAMES, "migrate"):
                trials.fail(name, failures)
        except Exception as error:
            error.add_note(f"With seed {seed}, after {dict(trials.tally)}, in {trials.doing}")
            raise
    for name, count in sorted(trials.tally.items()):
        click.echo(f"{name}: {count}")


main()
