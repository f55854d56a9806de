"""Puts a part's own links and rules where its translation was a term of the whole."""

from collections.abc import Sequence
from dataclasses import replace

from hiero.search.results import Derivation, NBest, Step


def splice(whole: NBest, parts: Sequence[tuple[int, NBest]]) -> NBest:
    """Each part comes with the position where its source starts."""
    sources, derivations = list(whole.sources), list(whole.derivations)
    for rank, words in enumerate(whole.words):
        for begin, part in parts:
            end = begin + len(part.source)
            places = [at for at, source in enumerate(whole.sources[rank]) if begin <= source < end]
            chosen = tuple(words[at] for at in places)
            if not places or chosen not in part.words:
                continue
            own, first = part.words.index(chosen), places[0]
            links = [at + begin if at >= 0 else at for at in part.sources[own]]
            if max(links) < 0:
                links[0] = begin
            sources[rank] = (*sources[rank][:first], *links, *sources[rank][first + len(links) :])
            if derivations:
                inner = part.derivations[own]
                derivations[rank] = _spliced(derivations[rank], inner, (begin, end), first)
    return replace(whole, sources=sources, derivations=derivations)


def _spliced(outer: Derivation, inner: Derivation, span: tuple[int, int], first: int) -> Derivation:
    begin, end = span
    links = [(i, j) for i, j in outer.alignment if not begin <= i < end]
    links += [(i + begin, j + first) for i, j in inner.alignment]
    own = [step.shifted(begin) for step in inner.steps]
    steps: list[Step] = []
    for step in outer.steps:
        if step.span == span and not step.gaps:
            steps, own = steps + own, []
        else:
            steps.append(step)
    return Derivation((*steps, *own), tuple(sorted(links)), outer.unknown + inner.unknown)
