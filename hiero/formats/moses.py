"""Lines of Moses's phrase tables and rule tables.

    [X][X] de [X][X] [X] ||| [X][X] of [X][X] [X] ||| 0.5 0.2 0.8 0.3 ||| 0-0 1-1 2-2 ||| 8 5 4

The fields are source, target, probabilities, alignment, counts (target, source, joint), sparse
features and properties. Only the alignment says which gap is which.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from hiero.corpus.lines import split_words
from hiero.corpus.links import format_links
from hiero.corpus.pairs import Links
from hiero.errors import InputError
from hiero.formats.escaping import escape, unescape
from hiero.formats.fields import (
    COUNT_NAMES,
    LABEL,
    SEPARATOR,
    LabelledRule,
    assemble,
    format_number,
    named_orientations,
    parse_alignment,
    parse_number,
)
from hiero.grammar.rule import Rule, ScoredRule, Symbol

STANDARD_SCORES = (
    "p_source_given_target",
    "lex_source_given_target",
    "p_target_given_source",
    "lex_target_given_source",
)
LOG_FLOOR = -100.0
"""Moses raises any lower log probability to this."""

_GAP = re.compile(r"\[([^\[\]]+)\]\[([^\[\]]+)\]")
_LEFT_LABEL = re.compile(r"\[([^\[\]]+)\]")
_SPARSE_FIELD = 5


def parse_log_probability(text: str) -> float:
    probability = parse_number(text)
    if probability < 0:
        raise InputError(f"score {text} is negative; Moses's tables hold probabilities, not logs")
    return max(math.log(probability), LOG_FLOOR) if probability else LOG_FLOOR


def has_labels(line: str) -> bool:
    """Whether the line is from a rule table, whose sides end with a label."""
    sides = [split_words(side) for side in line.split(SEPARATOR)[:2]]
    return all(side and _LEFT_LABEL.fullmatch(side[-1]) for side in sides)


@dataclass(frozen=True)
class MosesFormat:
    scores: tuple[str, ...]
    """The features whose exponentials fill the third field. Any others are sparse."""
    hierarchical: bool
    sparse_prefix: str = ""
    """Moses puts a table's name before those of its sparse features."""

    def source_field(self, line: str) -> str:
        return line.partition(SEPARATOR)[0]

    def feature_names(self, line: str) -> Sequence[str]:
        sparse = split_words(_split_fields(line)[_SPARSE_FIELD])[::2]
        return (*self.scores, *(self.sparse_prefix + name for name in sparse))

    def format(self, scored: ScoredRule) -> str:
        rule = scored.rule
        logs = [scored.features.get(name, 0.0) for name in self.scores]
        # A score too far out to survive as a probability is repeated among the sparse ones.
        sparse = [
            (name, value)
            for name, value in scored.features.items()
            if value and (name not in self.scores or abs(value) > -LOG_FLOOR / 2)
        ]
        sparse += named_orientations(scored)
        fields = (
            self._format_side(rule.source),
            self._format_side(rule.target),
            " ".join(format_number(math.exp(min(log, -LOG_FLOOR / 2))) for log in logs),
            format_links(_with_gap_links(rule)),
            " ".join(map(format_number, (scored.target_count, scored.source_count, scored.count))),
            " ".join(f"{name} {format_number(value)}" for name, value in sparse),
        )
        return f" {SEPARATOR} ".join(fields) + f" {SEPARATOR}"

    def parse(self, line: str) -> LabelledRule:
        source_text, target_text, scores, alignment, counts, sparse = _split_fields(line)[:6]
        source, target = split_words(source_text), split_words(target_text)
        values = self._parse_values(split_words(scores), split_words(sparse))
        values.update(zip(COUNT_NAMES[::-1], map(parse_number, split_words(counts)), strict=False))
        if not self.hierarchical:
            links = parse_alignment(alignment, len(source), len(target))
            rule = Rule(tuple(map(unescape, source)), tuple(map(unescape, target)), links)
            return LabelledRule(assemble(rule, values), LABEL, ())
        labels = [_LEFT_LABEL.fullmatch(side[-1]) if side else None for side in (source, target)]
        if labels[0] is None or labels[1] is None:
            raise InputError(f"each side of a hierarchical rule must end with a label, [{LABEL}]")
        links = parse_alignment(alignment, len(source) - 1, len(target) - 1)
        rule, gap_labels = _pair_gaps(source[:-1], target[:-1], links)
        return LabelledRule(assemble(rule, values), _label(labels[0][1], labels[1][1]), gap_labels)

    def _format_side(self, side: Sequence[Symbol]) -> str:
        symbols = [escape(item) if isinstance(item, str) else f"[{LABEL}]" * 2 for item in side]
        return " ".join([*symbols, f"[{LABEL}]"] if self.hierarchical else symbols)

    def _parse_values(self, scores: Sequence[str], sparse: Sequence[str]) -> dict[str, float]:
        if len(scores) != len(self.scores):
            raise InputError(f"there are {len(scores)} scores, not {len(self.scores)}")
        if len(sparse) % 2:
            raise InputError("sparse features must be pairs of a name and a number")
        values = dict(zip(self.scores, map(parse_log_probability, scores), strict=True))
        for name, value in zip(sparse[::2], sparse[1::2], strict=True):
            values[self.sparse_prefix + name] = parse_number(value)
        return values


def _split_fields(line: str) -> list[str]:
    fields = line.split(SEPARATOR)
    if len(fields) < 3:
        raise InputError(f"expected source {SEPARATOR} target {SEPARATOR} scores")
    return fields + [""] * (_SPARSE_FIELD + 1 - len(fields))


def _with_gap_links(rule: Rule) -> Links:
    places = {symbol: j for j, symbol in enumerate(rule.target) if isinstance(symbol, int)}
    gaps = [(i, places[symbol]) for i, symbol in enumerate(rule.source) if isinstance(symbol, int)]
    return tuple(sorted((*rule.links, *gaps)))


def _label(source_label: str, target_label: str) -> str:
    return target_label if source_label == LABEL else f"{source_label}][{target_label}"


def _pair_gaps(
    source: Sequence[str], target: Sequence[str], links: Links
) -> tuple[Rule, tuple[str, ...]]:
    source_gaps, target_gaps = (
        {i: gap for i, word in enumerate(side) if word[0] == "[" and (gap := _GAP.fullmatch(word))}
        for side in (source, target)
    )
    gap_links = [(i, j) for i, j in links if i in source_gaps or j in target_gaps]
    linked_sources, linked_targets = [i for i, _ in gap_links], sorted(j for _, j in gap_links)
    if linked_sources != list(source_gaps) or linked_targets != list(target_gaps):
        raise InputError("the alignment must pair each source gap with one target gap")
    new_source: list[Symbol] = list(map(unescape, source))
    new_target: list[Symbol] = list(map(unescape, target))
    for number, (i, j) in enumerate(gap_links):
        new_source[i] = new_target[j] = number
    word_links = tuple(link for link in links if link[0] not in source_gaps)
    labels = tuple(_label(gap[1], gap[2]) for gap in source_gaps.values())
    return Rule(tuple(new_source), tuple(new_target), word_links), labels
