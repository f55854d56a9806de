"""`hiero import`."""

from pathlib import Path

import click

from hiero.resources import Resources
from hiero.tools.options.corpus import FILE
from hiero.tools.options.resources import resource_options
from hiero.tools.progress import say


@click.command("import")
@click.argument("model", type=click.Path(path_type=Path))
@click.option("--moses-ini", type=FILE, help="A Moses model's configuration, in either form.")
@click.option("--rules", type=FILE, help="A table of rules, in place of --moses-ini.")
@click.option(
    "--format",
    "format_name",
    type=click.Choice(["moses", "cdec", "joshua"]),
    help="The form of --rules.",
)
@click.option("--weights", type=FILE, help="The weights for --rules.")
@click.option("--lm", type=FILE, help="An ARPA file or KenLM binary. It overrides moses.ini's.")
@click.option(
    "--distortion-limit",
    "reordering_limit",
    type=click.IntRange(-1, 1000),
    help="Longest jump between phrases, or widest span of a rule; -1 is no limit.  "
    "[default: the model's, or its toolkit's]",
)
@click.option("--force", is_flag=True, help="Replace the model that is there.")
@resource_options
def command(
    model: Path,
    moses_ini: Path | None,
    rules: Path | None,
    format_name: str | None,
    weights: Path | None,
    lm: Path | None,
    reordering_limit: int | None,
    force: bool,
    resources: Resources,
) -> None:
    """Make MODEL from a Moses, cdec or Joshua model, or from `hiero export`'s rules."""
    from hiero.pipelines.importing.pipeline import ImportJob, RuleFiles, import_model

    source: RuleFiles | Path
    if moses_ini and not (rules or format_name or weights):
        source = moses_ini
    elif rules and format_name and weights and not moses_ini:
        source = RuleFiles(rules, format_name, weights)
    else:
        raise click.UsageError("give either --moses-ini, or --rules with --format and --weights")
    summary = import_model(model, ImportJob(source, lm, reordering_limit, force), resources)
    for note in summary.notes:
        say(f"Note: {note}")
    say(f"Imported {summary.rules:,} rules into {model}, a {summary.grammar} model.")
