"""How benchmarks report."""

from collections.abc import Iterable, Sequence

import click
from sacrebleu.metrics.bleu import BLEU


def print_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    click.echo(f"| {' | '.join(columns)} |\n{'|---' * len(columns)}|")
    for row in rows:
        click.echo(f"| {' | '.join(map(str, row))} |")


def bleu(translations: Sequence[str], references: Sequence[str]) -> float:
    """sacreBLEU's, on the text as it is: `tokenize=none`."""
    metric = BLEU(tokenize="none", force=True)
    return float(metric.corpus_score(translations, [references]).score)
