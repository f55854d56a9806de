"""`hiero score`."""

import json
from dataclasses import asdict
from pathlib import Path

import click

from hiero.documents.reading import read_scored
from hiero.metrics.catalog import METRICS
from hiero.metrics.evaluation import Result, Text, evaluate
from hiero.metrics.metric import Preparation
from hiero.tools.options.corpus import FILE, columns_option, encoding_option


def _metric_names(ctx: click.Context, param: click.Parameter, text: str) -> list[str]:
    names = [name.strip().lower() for name in text.split(",")]
    for name in names:
        if name not in METRICS:
            raise click.BadParameter(f"{name!r} is not one of {', '.join(METRICS)}")
    return list(dict.fromkeys(names))


@click.command("score")
@click.argument("hypotheses", metavar="HYP", type=FILE)
@click.option(
    "--reference",
    "references",
    type=FILE,
    metavar="FILE",
    multiple=True,
    required=True,
    help="Reference translations, one a line or in a bilingual file; repeat for more.",
)
@click.option(
    "--metrics",
    metavar="NAMES",
    default="bleu",
    show_default=True,
    callback=_metric_names,
    help=f"Any of {', '.join(METRICS)}, separated by commas.",
)
@click.option(
    "--compare",
    type=FILE,
    metavar="HYP2",
    help="Another system's translations, to test against HYP by the paired bootstrap.",
)
@click.option(
    "--tokenize",
    type=click.Choice(["13a", "none", "intl", "char", "zh"]),
    default="13a",
    show_default=True,
    help="sacreBLEU's tokeniser. Use none for text that is already tokenised.",
)
@click.option("--lowercase", is_flag=True, help="Ignore case.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@columns_option
@encoding_option
def command(
    hypotheses: Path,
    references: tuple[Path, ...],
    metrics: list[str],
    compare: Path | None,
    tokenize: str,
    lowercase: bool,
    as_json: bool,
    columns: tuple[str, str] | None,
    encoding: str | None,
) -> None:
    """Score the translations in HYP, one a line, against references."""
    systems = [hypotheses, compare] if compare else [hypotheses]
    rows = list(read_scored(systems, references, encoding, columns))
    results = evaluate(
        metrics,
        [Text(str(path), [row[0][at] for row in rows]) for at, path in enumerate(systems)],
        [Text(str(path), [row[1][at] for row in rows]) for at, path in enumerate(references)],
        Preparation(tokenize, lowercase),
    )
    if as_json:
        click.echo(json.dumps({name: _fields(result) for name, result in results.items()}))
    else:
        for name, result in results.items():
            click.echo(_line(name, result))


def _fields(result: Result) -> dict[str, object]:
    return {key: value for key, value in asdict(result).items() if value is not None}


def _line(name: str, result: Result) -> str:
    line = f"{name:<6} {result.score:6.2f}"
    if other := result.compare:
        low, high = other.interval
        line += (
            f" -> {other.score:6.2f}  {other.difference:+.2f}"
            f" (95%: {low:+.2f} to {high:+.2f})  p = {other.p_value:.3f}"
        )
    return f"{line}  {result.signature}"
