"""Runs the soak. The seed fixes the steps and faults, but not how the processes interleave."""

import contextlib
import os
import sys
import tempfile
from pathlib import Path

import click

from soak.faults import preload


@contextlib.contextmanager
def explaining(trials, seed: int):
    try:
        yield trials
    except Exception as error:
        error.add_note(f"With seed {seed}, after {dict(trials.tally)}, in {trials.doing}")
        raise


@click.command()
@click.option("--seed", default=1)
@click.option("--kills", default=1000)
@click.option("--failures", default=sys.maxsize, help="Try only this many of each step's failures.")
@click.option("--power-cuts", default=300)
@click.option("--damages", default=1000)
def main(seed: int, kills: int, failures: int, power_cuts: int, damages: int) -> None:
    preload()
    from soak.damage import DamageTrials
    from soak.steps import NAMES
    from soak.trials import Trials

    with (
        tempfile.TemporaryDirectory() as folder,
        Path(os.devnull).open("w") as nowhere,
        contextlib.redirect_stdout(nowhere),
        contextlib.redirect_stderr(nowhere),
    ):
        with explaining(Trials(Path(folder), seed), seed) as writers:
            writers.kill(kills)
            for name in (*NAMES, "migrate"):
                writers.fail(name, failures)
            writers.cut_power(power_cuts)
        with explaining(DamageTrials(Path(folder), seed), seed) as damage:
            damage.run(damages)
    for name, count in sorted((writers.tally + damage.tally).items()):
        click.echo(f"{name}: {count}")


main()
