"""Reading a table twice: once to learn what it holds, then rule by rule."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from hiero._native import MAX_GAPS, MAX_SYMBOLS
from hiero.corpus.lines import is_blank, read_lines, split_words
from hiero.errors import InputError
from hiero.formats.escaping import ENTITY
from hiero.formats.fields import LABEL, RESERVED_NAMES, LabelledRule
from hiero.formats.glue import Glue, is_wordless
from hiero.formats.tables import TableFormat
from hiero.formats.weights import NumberedLine
from hiero.grammar.rule import ScoredRule
from hiero.resources import Progress

_PROGRESS_LINES = 10_000


@dataclass
class Survey:
    """What a model's settings must say before its first rule is stored."""

    rules: int = 0
    features: dict[str, None] = field(default_factory=dict)
    """In the order first seen."""
    entities: set[str] = field(default_factory=set)
    longest_source: int = 0


def rule_lines(path: Path) -> Iterator[NumberedLine]:
    return ((n, line) for n, line in enumerate(read_lines(path), 1) if not is_blank(line))


def first_rule(path: Path) -> str:
    for _, line in rule_lines(path):
        return line
    raise InputError(f"{path}: there are no rules")


def survey(path: Path, form: TableFormat, glue: Glue | None, progress: Progress) -> Survey:
    """Gives the table's glue rules to `glue`, which is None where there can be none."""
    found = Survey()
    for number, line in rule_lines(path):
        try:
            source = form.source_field(line)
            if glue is not None and is_wordless(source):
                glue.add(form.parse(line))
                continue
            if not found.rules:  # A table in another format is best refused at once.
                _checked(form.parse(line))
            found.features.update(dict.fromkeys(form.feature_names(line)))
        except InputError as error:
            raise InputError(f"{path}:{number}: {error}") from error
        found.rules += 1
        found.entities.update(ENTITY.findall(line))
        found.longest_source = max(found.longest_source, len(split_words(source)))
        if number % _PROGRESS_LINES == 0:
            progress(f"Reading {path.name}", number, 0)
    found.features = {name: None for name in found.features if name not in RESERVED_NAMES}
    return found


def parse_rule(number: int, line: str, path: Path, form: TableFormat) -> ScoredRule:
    try:
        return _checked(form.parse(line))
    except InputError as error:
        raise InputError(f"{path}:{number}: {error}") from error


def _checked(labelled: LabelledRule) -> ScoredRule:
    rule = labelled.scored.rule
    for label in (labelled.label, *labelled.gap_labels):
        if label != LABEL:
            raise InputError(
                f"label [{label}] is not supported; a Hiero grammar has only [{LABEL}]"
            )
    if max(len(rule.source), len(rule.target)) > MAX_SYMBOLS:
        raise InputError(f"a side of the rule has over {MAX_SYMBOLS} words and gaps")
    if len(labelled.gap_labels) > MAX_GAPS:
        raise InputError(f"the rule has over {MAX_GAPS} gaps")
    if len(labelled.gap_labels) == len(rule.source):
        raise InputError("rules without a source word are not supported")
    if any(isinstance(a, int) and isinstance(b, int) for a, b in pairwise(rule.source)):
        raise InputError("adjacent gaps on the source side are not supported")
    return labelled.scored
