"""The formats of rule tables. Their lines are read and written in hiero/native/tables/."""

import re
from dataclasses import dataclass

from hiero import _native
from hiero._native import Dialect
from hiero.corpus.lines import split_words
from hiero.corpus.links import parse_links
from hiero.errors import InputError
from hiero.grammar.rule import Rule, ScoredRule
from hiero.interop.fields import parse_number
from hiero.interop.reordering import EXPORTED_TYPE, ReorderingType
from hiero.interop.weights import is_positional
from hiero.settings import ModelSettings

STANDARD_SCORES = (
    "p_source_given_target",
    "lex_source_given_target",
    "p_target_given_source",
    "lex_target_given_source",
)
_LEFT_LABEL = re.compile(r"\[[^\[\]]+\]")


@dataclass(frozen=True, slots=True)
class LabelledRule:
    """A line of a table, with the labels that our rules do not have."""

    scored: ScoredRule
    label: str
    gap_labels: tuple[str, ...]
    """The labels of the gaps, in source order."""


@dataclass(frozen=True)
class TableFormat:
    """How the lines of one table are spelled. The C++ code reads these fields by name."""

    dialect: Dialect
    scores: tuple[str, ...] = ()
    """The features whose exponentials fill Moses's third field. Any others are sparse."""
    hierarchical: bool = False
    """Whether each side ends with a label, as in Moses's rule tables."""
    prefix: str = ""
    """Prefixed to name a feature after a sparse Moses feature or an unnamed value's index."""
    columns: tuple[int | None, ...] = ()
    """For a reordering table, the column that scores each orientation. See `ReorderingType`."""
    by_target: bool = False
    """For a reordering table, whether it has a line for each pair rather than for each source."""

    def parser(self) -> _native.LineParser:
        """A parser of lines. The caller adds the file and line to its `BadLine` or `InputError`."""
        return _native.line_parser(self, parse_number, parse_links)

    def parse(self, line: str) -> LabelledRule:
        source, target, links, values, counts, turns, label, gaps = self.parser().parse(line)
        count, source_count, target_count = counts
        rule = Rule(source, target, tuple(links))
        scored = ScoredRule(rule, dict(values), count, source_count, target_count, tuple(turns))
        return LabelledRule(scored, label, tuple(gaps))


CDEC = TableFormat(Dialect.CDEC, prefix="PhraseModel_")


def moses_format(scores: tuple[str, ...], hierarchical: bool, prefix: str = "") -> TableFormat:
    return TableFormat(Dialect.MOSES, scores, hierarchical, prefix)


def reordering_format(kind: ReorderingType) -> TableFormat:
    return TableFormat(Dialect.REORDERING, columns=kind.columns, by_target=kind.by_target)


def has_labels(line: str) -> bool:
    """Whether a line of Moses's is from a rule table, whose sides end with a label."""
    sides = [split_words(side) for side in line.split("|||")[:2]]
    return all(side and _LEFT_LABEL.fullmatch(side[-1]) for side in sides)


def exported_format(name: str, settings: ModelSettings) -> TableFormat:
    """The format, `moses`, `cdec` or `moses-reordering`, as a model with `settings` writes it."""
    if name == "moses-reordering":
        return reordering_format(ReorderingType.parse(EXPORTED_TYPE))
    if settings.grammar == "tree":
        raise InputError(
            "the rules of a tree grammar match tree fragments, which neither Moses's nor cdec's "
            "tables can hold; `hiero rules` shows them"
        )
    if name != "moses":
        return CDEC
    scores: tuple[str, ...] = STANDARD_SCORES
    if settings.origin == "foreign":
        scores = tuple(filter(is_positional, settings.rule_features))
    return moses_format(scores, hierarchical=settings.grammar != "phrase")
