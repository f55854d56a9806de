"""Lines of cdec's grammars, and of Joshua's, which differ only in their unnamed values.

[X] ||| [X,1] de [X,2] ||| [X,2] 's [X,1] ||| EgivenF=0.3 CountEF=0.7 ||| 1-1
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from hiero.corpus.lines import SPACES, split_words
from hiero.corpus.links import format_links
from hiero.errors import InputError
from hiero.formats.escaping import escape_syntax, unescape_syntax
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

_LEFT_LABEL = re.compile(r"\[([^\[\],]+)\]")
_SOURCE_GAP = re.compile(r"\[([^\[\],]+)(?:,([0-9]{1,3}))?\]")
_TARGET_GAP = re.compile(r"\[(?:[^\[\],]+,)?([0-9]{1,3})\]")


@dataclass(frozen=True)
class CdecFormat:
    unnamed_prefix: str = "PhraseModel_"
    """An unnamed value is called by this and its position among the unnamed ones."""
    unnamed_sign: float = 1.0
    """Joshua negates unnamed values as it loads them."""

    def source_field(self, line: str) -> str:
        return _split_fields(line)[1]

    def feature_names(self, line: str) -> Sequence[str]:
        return [name for name, _, _ in self._named(_split_fields(line)[3])]

    def format(self, scored: ScoredRule) -> str:
        rule = scored.rule
        counts = (scored.count, scored.source_count, scored.target_count)
        named = (*scored.features.items(), *zip(COUNT_NAMES, counts, strict=True))
        values = (*(item for item in named if item[1]), *named_orientations(scored))
        fields = (
            f"[{LABEL}]",
            _format_side(rule.source),
            _format_side(rule.target),
            " ".join(f"{name}={format_number(value)}" for name, value in values),
            *([format_links(rule.links)] if rule.links else []),
        )
        return f" {SEPARATOR} ".join(fields)

    def parse(self, line: str) -> LabelledRule:
        left, source_text, target_text, features, alignment = _split_fields(line)[:5]
        label = _LEFT_LABEL.fullmatch(left.strip(SPACES))
        if label is None:
            raise InputError(f"a rule must start with its label, [{LABEL}]")
        source, numbers, gap_labels = _parse_source(split_words(source_text))
        target = _parse_target(split_words(target_text), numbers)
        links = tuple(
            (i, j)
            for i, j in parse_alignment(alignment, len(source), len(target))
            if isinstance(source[i], str) and isinstance(target[j], str)
        )
        values = {name: sign * parse_number(text) for name, sign, text in self._named(features)}
        return LabelledRule(assemble(Rule(source, target, links), values), label[1], gap_labels)

    def _named(self, field: str) -> list[tuple[str, float, str]]:
        """The name, sign and text of each value."""
        values = []
        unnamed = 0
        for item in split_words(field):
            name, _, text = item.rpartition("=")
            if name:
                values.append((name, 1.0, text))
            else:
                values.append((f"{self.unnamed_prefix}{unnamed}", self.unnamed_sign, item))
                unnamed += 1
        return values


def _split_fields(line: str) -> list[str]:
    fields = line.split(SEPARATOR)
    if len(fields) < 3:
        raise InputError(f"expected [X] {SEPARATOR} source {SEPARATOR} target {SEPARATOR} features")
    return fields + [""] * (5 - len(fields))


def _format_side(side: Sequence[Symbol]) -> str:
    return " ".join(
        escape_syntax(item) if isinstance(item, str) else f"[{LABEL},{item + 1}]" for item in side
    )


def _parse_source(
    words: Sequence[str],
) -> tuple[tuple[Symbol, ...], dict[int, int], tuple[str, ...]]:
    """The symbols, our number for each written gap index, and the gaps' labels."""
    symbols: list[Symbol] = []
    numbers: dict[int, int] = {}
    labels: list[str] = []
    for word in words:
        if gap := _SOURCE_GAP.fullmatch(word):
            index = int(gap[2]) if gap[2] else len(labels) + 1
            if index in numbers:
                raise InputError(f"the source has gap {index} twice")
            numbers[index] = len(labels)
            symbols.append(len(labels))
            labels.append(gap[1])
        else:
            symbols.append(unescape_syntax(word))
    return tuple(symbols), numbers, tuple(labels)


def _parse_target(words: Sequence[str], numbers: dict[int, int]) -> tuple[Symbol, ...]:
    symbols = tuple(
        numbers.get(int(gap[1]), -1)
        if (gap := _TARGET_GAP.fullmatch(word))
        else unescape_syntax(word)
        for word in words
    )
    if sorted(item for item in symbols if isinstance(item, int)) != list(range(len(numbers))):
        raise InputError("the target must have each of the source's gaps once, by its number")
    return symbols
