"""Derivations in readable form, from what the native search reports."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from typing import NamedTuple

from hiero import _native
from hiero.grammar.loading import unpack_links
from hiero.grammar.rule import Rule, Symbol
from hiero.search.results import Derivation, Step


class _Use(NamedTuple):
    """One rule at one place in the sentence, which several derivations may share."""

    step: Step
    links: list[tuple[int, int]]
    """Pairs of a position in the sentence and an index among the rule's target words."""
    unknown: bool


def read_derivations(
    words: Sequence[str],
    uses: Sequence[_native.RuleUse],
    derivations: Sequence[Sequence[tuple[int, Sequence[int]]]],
    source_word: Callable[[int], str],
) -> list[Derivation]:
    """Each of `derivations` lists its steps: an index into `uses`, and the positions in the
    translation of that rule's target words."""
    read = [_read_use(words, use, source_word) for use in uses]
    results = []
    for derivation in derivations:
        used = [(read[number], places) for number, places in derivation]
        alignment = sorted((i, places[j]) for use, places in used for i, j in use.links)
        unknown = sorted(use.links[0][0] for use, _ in used if use.unknown)
        steps = tuple(use.step for use, _ in used)
        results.append(Derivation(steps, tuple(alignment), tuple(words[at] for at in unknown)))
    return results


def _read_use(
    words: Sequence[str], use: _native.RuleUse, source_word: Callable[[int], str]
) -> _Use:
    span, gaps, positions, fragment, target, sources, unknown = use
    added = len(gaps) > positions.count(-1)
    left = added and gaps[0][0] < positions[0]
    if added:  # A phrase-based rule: the phrase, with a gap on either side or both.
        positions = [-1] * left + positions + [-1] * (len(gaps) - left)
        sources = [bits << left for bits in sources]
    numbers = itertools.count()
    source: tuple[Symbol, ...]
    if fragment:
        source = tuple(map(source_word, fragment))
    else:
        source = tuple(words[at] if at >= 0 else next(numbers) for at in positions)
    links = [
        (at, number)
        for number, bits in enumerate(sources)
        for symbol, at in enumerate(positions)
        if bits >> symbol & 1 and at >= 0
    ]
    return _Use(
        Step(Rule(source, target, unpack_links(target, sources)), span, gaps), links, unknown
    )
