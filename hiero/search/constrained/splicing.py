"""Restores the links and rules of a zone that was translated apart from its sentence.

The search of the sentence sees such a zone as one term, and so reports one rule for all its words.
"""

from collections.abc import Sequence
from dataclasses import replace

from hiero.search.results import Derivation, Hypothesis, NBest


def splice(whole: NBest, zones: Sequence[tuple[int, NBest]]) -> NBest:
    """Each zone's list comes with the position where the zone starts in the sentence."""
    hypotheses = whole.hypotheses
    for begin, zone in zones:
        hypotheses = [_spliced(outer, begin, zone) for outer in hypotheses]
    return whole.holding(hypotheses)


def _spliced(outer: Hypothesis, begin: int, zone: NBest) -> Hypothesis:
    end = begin + len(zone.source)
    places = [place for place, source in enumerate(outer.sources) if begin <= source < end]
    words = tuple(outer.words[place] for place in places)
    inner = next((one for one in zone.hypotheses if one.words == words), None)
    if not places or inner is None:
        return outer
    tokens, derivation, first_rule = list(outer.tokens), None, outer.rule_count
    if outer.derivation and inner.derivation:
        derivation, first_rule, numbers = _spliced_derivation(
            outer.derivation, inner.derivation, (begin, end), places[0]
        )
        tokens = [token._replace(rule=numbers[token.rule]) for token in tokens]
    own = [token.shifted(begin, first_rule) for token in inner.tokens]
    if max(inner.sources) < 0:
        own[0] = own[0]._replace(source=begin)  # The writer finds a zone by its words' links.
    for place, token in enumerate(own, places[0]):
        # The score stays that of the outer search, which saw the word in its context.
        tokens[place] = token._replace(score=tokens[place].score)
    return replace(outer, tokens=tuple(tokens), derivation=derivation)


def _spliced_derivation(
    outer: Derivation, inner: Derivation, span: tuple[int, int], first_place: int
) -> tuple[Derivation, int, list[int]]:
    """Also returns the number of the zone's first step, and the new number of each outer step."""
    begin, end = span
    links = [(i, j) for i, j in outer.alignment if not begin <= i < end]
    links += [(i + begin, j + first_place) for i, j in inner.alignment]
    # The zone's steps replace the term's step. If gaps were added to that step, they go last.
    is_term = [step.span == span and not step.gaps for step in outer.steps]
    first = is_term.index(True) if any(is_term) else len(is_term)
    later = [number for number in range(first, len(is_term)) if not is_term[number]]
    steps = [*outer.steps[:first], *(step.shifted(begin) for step in inner.steps)]
    numbers = [min(number, first) for number in range(len(is_term))]
    for number in later:
        numbers[number] = len(steps)
        steps.append(outer.steps[number])
    return (
        Derivation(tuple(steps), tuple(sorted(links)), outer.unknown + inner.unknown),
        first,
        numbers,
    )
