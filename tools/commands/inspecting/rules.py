"""`hiero rules`."""

from pathlib import Path

import click


@click.command("rules")
@click.argument("model", type=click.Path(path_type=Path))
@click.argument("words")
@click.option(
    "--limit",
    type=click.IntRange(0),
    default=20,
    show_default=True,
    help="Rules to show for each source side, commonest first; 0 shows all.",
)
def command(model: Path, words: str, limit: int) -> None:
    """Show the rules that match within WORDS, with their counts and features."""
    from hiero.grammar.notation import format_side
    from hiero.model.inspection import matching_rules
    from hiero.model.model import Model
    from hiero.pairs import format_links

    with Model(model) as opened:
        sides = matching_rules(opened.project, words)
    if not sides:
        click.echo("No rule matches.", err=True)
    for side in sides:
        for scored, banned in side[: limit or None]:
            rule = scored.rule
            values = {
                "count": scored.count,
                "source_count": scored.source_count,
                "target_count": scored.target_count,
                **scored.features,
            }
            shown = " ".join(f"{name}={value:.4g}" for name, value in values.items())
            fields = (format_side(rule.source), format_side(rule.target), format_links(rule.links))
            click.echo(" ||| ".join((*fields, shown, *["banned"] * banned)))
        if 0 < limit < len(side):
            source = format_side(side[0][0].rule.source)
            click.echo(f"({len(side) - limit:,} more for {source}; --limit 0 shows all)", err=True)
