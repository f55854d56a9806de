"""How benchmarks report."""

from collections.abc import Iterable, Sequence

import click

from hiero.metrics.metric import Preparation
from hiero.metrics.sacre import Bleu
from hiero.model.model import Model


def print_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    click.echo(f"| {' | '.join(columns)} |\n{'|---' * len(columns)}|")
    for row in rows:
        click.echo(f"| {' | '.join(map(str, row))} |")


def is_raw(model: Model) -> bool:
    """Whether the model takes ordinary text, and not text that is already tokenised."""
    return model.base.settings.source_lang is not None


def bleu(translations: Sequence[str], references: Sequence[str], raw: bool) -> float:
    """Corpus BLEU as `hiero score` gives it, with `--tokenize none` unless the text is raw."""
    metric = Bleu(
        [[reference] for reference in references], Preparation(tokenizer="13a" if raw else "none")
    )
    return metric.score(metric.statistics(translations).sum(axis=0))
