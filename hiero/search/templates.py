"""Makes a rule of a whole near match, with a gap wherever the sentence differs from it."""

from collections.abc import Sequence
from typing import NamedTuple

from hiero._native import MAX_SYMBOLS
from hiero.grammar.rule import Symbol
from hiero.pairs import Links
from hiero.search.examples import Example

_LEAST_SIMILARITY = 0.5
_MOST_TEMPLATES = 3
_MOST_GAPS = 2


class Template(NamedTuple):
    """A rule that covers the whole sentence."""

    gaps: list[tuple[int, int]]
    """The spans of the sentence that are gaps. The rule's source side has all the other words."""
    target: list[Symbol]
    links: list[tuple[int, int]]
    """Pairs of a position in the sentence and a position in `target`."""
    similarity: float
    is_lesson: bool


class _Difference(NamedTuple):
    """A stretch where the example and the sentence differ."""

    old: range
    """Its positions in the example's source."""
    new: range
    """Its positions in the sentence."""


def templates(words: Sequence[str], examples: Sequence[Example]) -> list[Template]:
    near = [one for one in examples if _LEAST_SIMILARITY <= one.similarity < 1]
    near.sort(key=lambda one: -one.similarity)
    return list(filter(None, (_template(words, one) for one in near[:_MOST_TEMPLATES])))


def _template(words: Sequence[str], example: Example) -> Template | None:
    from rapidfuzz.distance import Levenshtein

    places: dict[int, int] = {}  # From a kept word's position in the example to the sentence's.
    changed: set[int] = set()
    for edit in Levenshtein.opcodes(example.source, words):
        old = range(edit.src_start, edit.src_end)
        if edit.tag == "equal":
            places.update(zip(old, range(edit.dest_start, edit.dest_end), strict=True))
        else:  # An added word is translated with the word after it.
            changed.update(old or [min(old.start, len(example.source) - 1)])
    for at in list(changed):
        changed.update(_phrase_around(range(at, at + 1), example.links)[0])
    places = {at: place for at, place in places.items() if at not in changed}

    gaps: list[tuple[int, int]] = []
    replaced: dict[int, list[Symbol]] = {}  # What takes the place of each dropped target word.
    for old, new in _differences(places, len(example.source), len(words)):
        sources, targets = _phrase_around(old, example.links)
        if sources != old or (new and not targets):
            return None
        replaced |= {at: [] for at in targets}
        if new:
            replaced[targets.start] = [len(gaps)]
            gaps.append((new.start, new.stop))
    target: list[Symbol] = []
    links = []
    for at, word in enumerate(example.target):
        links += [(places[i], len(target)) for i, j in example.links if j == at and i in places]
        target += replaced.get(at, [word])
    if not links or len(gaps) > _MOST_GAPS or max(len(words), len(target)) > MAX_SYMBOLS:
        return None
    return Template(gaps, target, links, example.similarity, example.is_lesson)


def _differences(places: dict[int, int], old_size: int, new_size: int) -> list[_Difference]:
    found, old, new = [], 0, 0
    for kept, place in (*places.items(), (old_size, new_size)):
        if kept > old or place > new:
            found.append(_Difference(range(old, kept), range(new, place)))
        old, new = kept + 1, place + 1
    return found


def _phrase_around(sources: range, links: Links) -> tuple[range, range]:
    """The smallest source and target spans that hold these source words and that no link leaves."""
    targets = range(0)
    while inside := [(i, j) for i, j in links if i in sources or j in targets]:
        rows, columns = zip(*inside, strict=True)
        wider = range(min(sources.start, *rows), max(sources.stop - 1, *rows) + 1)
        spans = wider, range(min(columns), max(columns) + 1)
        if spans == (sources, targets):
            break
        sources, targets = spans
    return sources, targets
