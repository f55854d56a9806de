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
@click.option("--joshua-config", type=FILE, help="A Joshua model's configuration.")
@click.option("--rules", type=FILE, help="A table of rules, in place of a configuration.")
@click.option(
    "--format",
    "format_name",
    type=click.Choice(["moses", "cdec", "joshua"]),
    help="The form of --rules.",
)
@click.option("--weights", type=FILE, help="The weights for --rules.")
@click.option(
    "--lm", type=FILE, help="An ARPA file or KenLM binary. It overrides the configured one."
)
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
    joshua_config: Path | None,
    rules: Path | None,
    format_name: str | None,
    weights: Path | None,
    lm: Path | None,
    reordering_limit: int | None,
    force: bool,
    resources: Resources,
) -> None:
    """Make MODEL from a Moses, cdec or Joshua model, or from `hiero export`'s rules."""
    from hiero.pipelines.importing.pipeline import ImportJob, JoshuaConfig, RuleFiles, import_model

    source: RuleFiles | JoshuaConfig | Path
    if moses_ini and not (joshua_config or rules or format_name or weights):
        source = moses_ini
    elif joshua_config and not (moses_ini or rules or format_name or weights):
        source = JoshuaConfig(joshua_config)
    elif rules and format_name and weights and not (moses_ini or joshua_config):
        source = RuleFiles(rules, format_name, weights)
    else:
        raise click.UsageError(
            "give --moses-ini, --joshua-config, or --rules with --format and --weights"
        )
    summary = import_model(model, ImportJob(source, lm, reordering_limit, force), resources)
    for note in summary.notes:
        say(f"Note: {note}")
    say(f"Imported {summary.rules:,} rules into {model}, a {summary.grammar} model.")
