"""How far apart two languages' word orders are."""

import statistics
from pathlib import Path

import click

from hiero.corpus.lines import read_lines
from hiero.corpus.links import parse_links
from hiero.errors import InputError
from hiero.pairs import MAX_PAIR_WORDS
from hiero.syntax.kendall import kendall_tau
from hiero.tools.benchmarks.harness.options import FILE


@click.command("word-order")
@click.argument("alignments", type=FILE)
def command(alignments: Path) -> None:
    """The mean of Kendall's tau over a file of word alignments."""
    taus = []
    for number, line in enumerate(read_lines(alignments), 1):
        try:
            tau = kendall_tau(parse_links(line, MAX_PAIR_WORDS, MAX_PAIR_WORDS))
        except InputError as error:
            raise InputError(f"{alignments}:{number}: {error}") from None
        if tau is not None:
            taus.append(tau)
    if not taus:
        raise InputError(f"{alignments}: no line has two links to compare")
    click.echo(f"{statistics.fmean(taus):.3f}")
