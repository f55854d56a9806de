"""The native view of a store's rules, and those rules in readable form."""

import itertools
import os
from collections.abc import Iterator, Sequence

from hiero import _native
from hiero.corpus.pairs import Links
from hiero.grammar.rule import Rule, ScoredRule, Symbol
from hiero.grammar.source import RuleSource
from hiero.search.features import rule_feature_names
from hiero.settings import ModelSettings

CANDIDATES = int(os.environ.get("CANDIDATES", 40))
"""How many of a source side's commonest rules are scored for a place in the chart."""
COMMON_RULES = 64
"""How many are stored apart from the rest. The spare ones stand in for any that updates demote."""


def open_grammar(source: RuleSource, settings: ModelSettings, budget: int) -> _native.Grammar:
    return _native.Grammar(
        source,
        candidates=None if settings.origin == "foreign" else CANDIDATES,
        table_limit=int(os.environ.get("TABLE", settings.table_limit)) or None,
        # The paper takes the best alignment, and Moses the commonest.
        best_alignment=settings.grammar != "phrase",
        has_labels=settings.grammar == "tree",
        budget=budget,
    )


def side_rules(
    grammar: _native.Grammar, source: RuleSource, settings: ModelSettings, key: bytes
) -> Iterator[tuple[ScoredRule, bool]]:
    """All the rules of one source side, commonest first, each with whether it is banned."""
    gaps = itertools.count()
    side = tuple(
        next(gaps) if symbol == _native.FIRST_GAP else source.source_word(symbol)
        for symbol in _native.source_symbols(key)
    )
    names = rule_feature_names(settings)
    rows: list[_native.RuleRow] = []
    grammar.each_rule(key, rows.append)
    rows.sort(key=lambda row: (-row[4][0], ascii(row[0])))
    for target, links, values, orientations, counts, banned in rows:
        features = {names[number]: value for number, value in values if number in names}
        rule = Rule(side, target, unpack_links(target, links))
        count, source_count, target_count = (count / _native.UNIT for count in counts)
        yield ScoredRule(rule, features, count, source_count, target_count, orientations), banned


def unpack_links(target: Sequence[Symbol], sources: Sequence[int]) -> Links:
    """`sources` has, for each target word, a bit for each source symbol that it is linked to."""
    places = (place for place, symbol in enumerate(target) if isinstance(symbol, str))
    return tuple(
        sorted(
            (source, place)
            for place, bits in zip(places, sources, strict=True)
            for source in range(bits.bit_length())
            if bits >> source & 1
        )
    )
