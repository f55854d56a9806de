"""Searches within constraints, for any kind of grammar and with no dead end.

The usual search nearly always has a translation among its best that respects them, and it sees
the most context. Otherwise the sentence is taken apart: the stretches between walls are searched
alone, and so is each zone, whose best translations are then terms of the sentence around it.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from hiero.search.constraints import Constraints, Zone
from hiero.search.decoder import Decoder
from hiero.search.joining import join_best
from hiero.search.pieces import MAX_PIECE_WORDS
from hiero.search.results import NBest
from hiero.search.sentence import Sentence, Term
from hiero.search.splicing import splice

_CONSIDERED = 10
"""The best is chosen among so many, however long a list is asked for."""
_OFFERED = 3
_MAX_TERM_WORDS = 250


def search_within(
    decoder: Decoder,
    sentence: Sentence,
    constraints: Constraints,
    size: int,
    derivations: bool,
    rescoring: bool,
) -> NBest:
    if constraints.are_trivial:
        return decoder.search(sentence, size, derivations, rescoring)
    return _Search(decoder, sentence, derivations, rescoring).best(constraints, size)


@dataclass(frozen=True)
class _Search:
    """Each list counts its positions from the start of its own part of the sentence."""

    decoder: Decoder
    sentence: Sentence
    derivations: bool
    rescoring: bool

    def best(self, constraints: Constraints, size: int) -> NBest:
        zone = constraints.root
        terms = self._terms(zone.begin, zone.end)
        if constraints.are_trivial:
            return self._search(zone, terms, size)
        considered = max(size, _CONSIDERED)
        if found := self._allowed(self._search(zone, terms, considered), constraints, size):
            return found
        if constraints.required:
            forced = tuple(replace(term, exclusive=True) for term in self.sentence.terms)
            stricter = replace(self, sentence=replace(self.sentence, terms=forced))
            return stricter.best(replace(constraints, required=()), size)
        if zone.walls:
            return self._between(zone.walls, constraints, size)
        terms_length = sum(len(term.target) for term in terms)
        if zone.end - zone.begin + terms_length > MAX_PIECE_WORDS:
            walls = [at for one in zone.children for at in (one.begin, one.end)]
            return self._between(walls + self._turns(constraints), constraints, size)
        inner = [(one, self.best(constraints.within(one), _OFFERED)) for one in zone.children]
        spliced = self._around(zone, inner, considered) if inner else None
        outer = replace(constraints, root=Zone(zone.begin, zone.end))
        if found := spliced and self._allowed(spliced, outer, size):
            return found
        return self._between(self._turns(constraints), constraints, size)

    def _search(self, zone: Zone, terms: Sequence[Term], size: int) -> NBest:
        sentence = replace(self.sentence, terms=tuple(terms))
        if zone.end - zone.begin == len(sentence.words):
            return self.decoder.search(sentence, size, self.derivations, self.rescoring)
        shifted = (replace(t, begin=t.begin - zone.begin, end=t.end - zone.begin) for t in terms)
        part = Sentence(sentence.words[zone.begin : zone.end], None, tuple(shifted), True)
        return self.decoder.search(part, size, self.derivations)

    def _terms(self, begin: int, end: int) -> Sequence[Term]:
        terms = self.sentence.terms
        first, last = (bisect_left(terms, at, key=lambda term: term.begin) for at in (begin, end))
        return terms[first:last]

    def _allowed(self, nbest: NBest, constraints: Constraints, size: int) -> NBest | None:
        """The first `size` that are preferred too, if one of those is among the considered."""
        start = constraints.root.begin
        allowed: list[int] = []
        preferred: list[int] = []
        for rank, hypothesis in enumerate(nbest.hypotheses):
            links = hypothesis.sources
            if start:
                links = tuple(at + start if at >= 0 else at for at in links)
            if constraints.allow(self.sentence.words, hypothesis.words, links):
                allowed.append(rank)
                preferred += [rank] * constraints.prefer(links)
            if len(preferred) == size and preferred[0] < _CONSIDERED:
                break
        for ranks in (preferred, allowed):
            if ranks and ranks[0] < _CONSIDERED:
                return nbest.holding(nbest.hypotheses[rank] for rank in ranks[:size])
        return None

    def _around(self, zone: Zone, inner: Sequence[tuple[Zone, NBest]], size: int) -> NBest:
        terms: list[Term] = []
        at = zone.begin
        for child, nbest in inner:
            terms += self._terms(at, child.begin)
            for one in nbest.hypotheses:
                features = self.decoder.features.beyond_words(one.features)
                terms.append(Term(child.begin, child.end, one.words[:_MAX_TERM_WORDS], features))
            at = child.end
        found = self._search(zone, [*terms, *self._terms(at, zone.end)], size)
        return splice(found, [(child.begin - zone.begin, nbest) for child, nbest in inner])

    def _turns(self, constraints: Constraints) -> list[int]:
        """A wall after each atom that must keep its turn, or after the zone or term that has it."""
        zone, words = constraints.root, self.sentence.words
        spans: list[Term | Zone] = [*self._terms(zone.begin, zone.end), *zone.children]
        ends = {at: span.end for span in spans for at in range(span.begin, span.end)}
        walls = [ends.get(at, at + 1) for at in constraints.in_turn[:-1]]
        # Between two quotations is as good, and keeps each with its marks.
        return [
            at + (at < zone.end and at not in ends and words[at] in constraints.marks)
            for at in walls
        ]

    def _between(self, walls: Sequence[int], constraints: Constraints, size: int) -> NBest:
        zone = constraints.root
        edges = sorted({zone.begin, *walls, zone.end})
        if len(edges) == 2:
            return self._search(zone, self._terms(zone.begin, zone.end), size)
        parts = [Zone(begin, end) for begin, end in pairwise(edges)]
        for child in zone.children:
            number = bisect_right(edges, child.begin) - 1
            if (child.begin, child.end) == (edges[number], edges[number + 1]):
                parts[number] = child
            else:
                parts[number].children.append(child)
        return join_best([self.best(constraints.within(part), size) for part in parts], size)
