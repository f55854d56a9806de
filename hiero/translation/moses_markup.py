"""Turns Moses's markup into the terms, zones and walls of a line's sentences."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence

from hiero.corpus.lines import split_words
from hiero.search.constrained.constraints import Span
from hiero.search.sentence import Term
from hiero.settings import ModelSettings, XmlInput
from hiero.text.markup.moses import MosesMarkup, Option
from hiero.translation.frontend import Frontend
from hiero.translation.passages import Passage

_FLOOR = -100.0
"""The log score that Moses gives a probability of zero."""
_MAX_OPTIONS = 100


def apply_moses_markup(
    passages: Sequence[Passage], markup: MosesMarkup, mode: XmlInput, frontend: Frontend
) -> None:
    """Adds the markup's terms, zones and walls to the passages that they fall in.

    Zones and walls hold in every mode, as they do in Moses.
    """
    places = sorted(
        (span, number, at)
        for number, passage in enumerate(passages)
        for at, span in enumerate(passage.character_spans(markup.text))
    )
    starts = [start for (start, _), _, _ in places]

    def covered(start: int, end: int) -> Iterator[tuple[Passage, Span]]:
        """Each passage with words that start among these characters, and those words' span."""
        spans: dict[int, Span] = {}
        for _, number, at in places[bisect_left(starts, start) : bisect_left(starts, end)]:
            spans[number] = spans.get(number, (at, at))[0], at + 1
        return ((passages[number], span) for number, span in spans.items())

    for passage in passages:
        passage.has_imported_rules = frontend.settings.is_imported
    for zone in markup.zones:
        for passage, span in covered(*zone):
            passage.zones.append(span)
    for wall in markup.walls:
        if (following := bisect_left(starts, wall)) < len(places):
            _, number, at = places[following]
            passages[number].walls.append(at)
    by_span: dict[Span, list[Option]] = {}
    for option in markup.options if mode != "ignore" else ():
        by_span.setdefault((option.start, option.end), []).append(option)
    reached = 0
    # The outer of two nested spans wins, as the longer of two terms does.
    for start, end in sorted(by_span, key=lambda span: (span[0], -span[1])):
        if start < reached:
            continue
        reached = end
        for count, (passage, span) in enumerate(covered(start, end)):
            passage.requires_terms = mode == "constraint"
            options = by_span[start, end][:_MAX_OPTIONS]
            terms = [_term(span, one, mode == "exclusive", frontend) for one in options]
            passage.terms += [Term(*span, ())] if count else terms


def _term(span: Span, option: Option, exclusive: bool, frontend: Frontend) -> Term:
    text = option.target
    if frontend.raw:
        import html

        text = html.unescape(text)
    target = frontend.term("x", text)[1] if split_words(text) else ()
    score = max(math.log(option.probability), _FLOOR) if option.probability else _FLOOR
    features = dict.fromkeys(_probabilities(frontend.settings), score)
    return Term(*span, target, {"rules": 1.0, **features}, exclusive)


def _probabilities(settings: ModelSettings) -> Sequence[str]:
    """The features that get `prob`. Moses gives it to every score of its phrase tables."""
    if settings.origin == "foreign":
        return settings.rule_features
    return "p_target_given_source", "p_source_given_target"
