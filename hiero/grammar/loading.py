"""Opening a store's rules as a native grammar, and reading them back as Python objects."""

import itertools
from collections.abc import Iterator, Sequence

from hiero import _native
from hiero.grammar.features import rule_feature_names
from hiero.grammar.rule import Rule, ScoredRule, Symbol
from hiero.grammar.source import RuleSource
from hiero.pairs import Links
from hiero.settings import ModelSettings

_MAX_CANDIDATES = 40
"""How many of a source side's commonest rules the search may score."""


def open_grammar(source: RuleSource, settings: ModelSettings, budget: int) -> _native.Grammar:
    """A native grammar that loads rules from `source`, with `budget` bytes of caches."""
    options = _native.GrammarOptions(
        table_limit=settings.table_limit or _native.NO_LIMIT,
        # A rule's lexical weight is that of its best alignment. A phrase model follows Moses, which
        # takes the commonest alignment.
        best_alignment=settings.grammar != "phrase",
        has_labels=settings.grammar == "tree",
        orient_invented=settings.origin != "foreign",
        conserves_atoms=settings.source_lang is not None,
        is_imported=settings.is_imported,
        checks_meaning=settings.checks_meaning,
        by_placement=settings.counts_by_placement,
    )
    grammar = _native.Grammar(source, options, budget)
    if settings.sentence_lexicon:
        grammar.lend_lexicon()
    return grammar


def candidates(
    settings: ModelSettings, beam: int, sees_source_context: bool
) -> tuple[int, int, int]:
    """How many rules the search scores for a source side, by the side's shape.

    Returns the numbers for a side without gaps, with inner gaps only, and with a gap at an edge. A
    narrow beam has no room for many rules, and loading them would take most of its time.
    """
    if settings.origin == "foreign":
        return _native.NO_LIMIT, _native.NO_LIMIT, _native.NO_LIMIT
    counts = 5 + beam, 1 + beam // 4, 1 + beam // 4
    if settings.grammar == "hierarchical":
        # Reordering whole phrases can do most of what gaps do, above all gaps at a rule's edge.
        counts = 5 + beam, beam // 4, beam // 12
        if sees_source_context:  # The joint model supplies the context that gap rules would bring.
            counts = 8 + beam // 2, beam // 10 if beam >= 20 else 0, beam // 25
            if settings.counts_by_placement:
                counts = 8 + beam // 2, beam // 5, beam // 10
    gapless, inner, edge = (min(count, _MAX_CANDIDATES) for count in counts)
    return gapless, inner, edge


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
    """Decodes links from bit masks: for each target word, a bit for each linked source symbol."""
    places = (place for place, symbol in enumerate(target) if isinstance(symbol, str))
    return tuple(
        sorted(
            (source, place)
            for place, bits in zip(places, sources, strict=True)
            for source in range(bits.bit_length())
            if bits >> source & 1
        )
    )
