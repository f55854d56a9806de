"""Bringing together all that a foreign model's tables say of each rule. None need be sorted."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from hiero.corpus.lines import split_words
from hiero.errors import InputError
from hiero.formats.escaping import unescape
from hiero.formats.fields import SEPARATOR
from hiero.formats.glue import is_wordless
from hiero.formats.moses import parse_log_probability
from hiero.formats.recipe import Recipe, ReorderingTable
from hiero.grammar.rule import ScoredRule, Symbol
from hiero.resources import Resources
from hiero.tools.importing.reading import parse_rule, rule_lines
from hiero.tools.importing.sorting import sort_lines

_SHARE_OF_MEMORY = 8
"""The store sorts the same rules at the same time."""
_REORDERING = "-"
"""In place of a table's number, and sorts before any."""

Side = tuple[Symbol, ...]


def joined_rules(recipe: Recipe, resources: Resources) -> Iterator[ScoredRule]:
    records = sort_lines(_records(recipe), resources.memory // _SHARE_OF_MEMORY, resources.temp_dir)
    rows = (record[:-1].split("\t", 3) for record in records)
    for _, group in groupby(rows, key=lambda row: row[0]):
        yield from _source_side(recipe, group)


def _records(recipe: Recipe) -> Iterator[str]:
    """A source side, a table, a line's number and the line."""

    def record(source: str, table: object, number: int, line: str) -> str:
        return f"{' '.join(split_words(source))}\t{table}\t{number}\t{line}\n"

    if recipe.reordering:
        for number, line in rule_lines(recipe.reordering.path):
            yield record(line.partition(SEPARATOR)[0], _REORDERING, number, line)
    for index, table in enumerate(recipe.tables):
        for number, line in rule_lines(table.path):
            source = table.format.source_field(line)
            if not (recipe.hierarchical and is_wordless(source)):
                yield record(source, index, number, line)


def _source_side(recipe: Recipe, rows: Iterable[list[str]]) -> Iterator[ScoredRule]:
    """Of a rule's copies, only the one that scores best could be in a best translation."""

    def score(scored: ScoredRule) -> float:
        return sum(recipe.weights.get(name, 0.0) * value for name, value in scored.features.items())

    orientations: dict[Side | None, tuple[float, ...]] = {}
    best: dict[Side, ScoredRule] = {}
    for _, index, number, line in rows:
        if recipe.reordering and index == _REORDERING:
            orientations.update([_parse_reordering(recipe.reordering, number, line)])
            continue
        table = recipe.tables[int(index)]
        scored = parse_rule(int(number), line, table.path, table.format)
        rival = best.setdefault(scored.rule.target, scored)
        if rival is not scored and score(scored) > score(rival):
            best[scored.rule.target] = scored
    for target, scored in best.items():
        # As in Moses, a pair that the reordering table lacks pays nothing for its order.
        found = orientations.get(target, orientations.get(None))
        yield replace(scored, orientations=found) if found else scored


def _parse_reordering(
    reordering: ReorderingTable, number: str, line: str
) -> tuple[Side | None, tuple[float, ...]]:
    """The target, if the table has targets, and the orientations."""
    fields = [split_words(field) for field in line.split(SEPARATOR)]
    scores = 2 if reordering.type.by_target else 1
    try:
        if len(fields) <= scores:
            raise InputError(f"expected {scores + 1} fields separated by {SEPARATOR}")
        logs = reordering.type.orientations(list(map(parse_log_probability, fields[scores])))
    except InputError as error:
        raise InputError(f"{reordering.path}:{number}: {error}") from error
    return tuple(map(unescape, fields[1])) if reordering.type.by_target else None, logs
