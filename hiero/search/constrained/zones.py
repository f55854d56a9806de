"""Searches under constraints, with any kind of grammar, and always finds a translation.

The unconstrained search sees the most context, and one of its best translations nearly always meets
the constraints. Otherwise the sentence is taken apart: each stretch between walls is searched
alone, and so is each zone, whose best translations then become terms of the sentence around it.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from hiero.search.constrained.constraints import Constraints, Zone
from hiero.search.constrained.splicing import splice
from hiero.search.decoder import Decoder
from hiero.search.joining import join_best
from hiero.search.pieces import MAX_PIECE_WORDS
from hiero.search.results import NBest
from hiero.search.sentence import Sentence, Term

_CONSIDERED = 10
"""The best translation is chosen among this many, so it does not depend on the n-best size."""
_OFFERED = 3
"""How many translations of a zone are offered to the search around it."""
_MAX_TERM_WORDS = 250
"""The native search refuses a term with more than 255 target words."""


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
    """The search of one sentence. Each n-best list counts positions from the start of its part."""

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
            return self._between(walls + self._walls_after_atoms(constraints), constraints, size)
        inner = [(one, self.best(constraints.within(one), _OFFERED)) for one in zone.children]
        spliced = self._around(zone, inner, considered) if inner else None
        outer = replace(constraints, root=Zone(zone.begin, zone.end))
        if found := spliced and self._allowed(spliced, outer, size):
            return found
        return self._between(self._walls_after_atoms(constraints), constraints, size)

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
        """Up to `size` hypotheses that meet the constraints, or None if no considered one does.

        If a considered hypothesis also keeps words `apart`, only such hypotheses are returned.
        """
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
        """Searches `zone`, with the translations of its child zones as terms."""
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

    def _walls_after_atoms(self, constraints: Constraints) -> list[int]:
        """Walls that keep `ordered_atoms` in order: one after each, or after its zone or term."""
        zone, words = constraints.root, self.sentence.words
        spans: list[Term | Zone] = [*self._terms(zone.begin, zone.end), *zone.children]
        ends = {at: span.end for span in spans for at in range(span.begin, span.end)}
        walls = [ends.get(at, at + 1) for at in constraints.ordered_atoms[:-1]]
        # A wall moves past a bracket or quotation mark, so that the mark stays with its word.
        return [
            at + (at < zone.end and at not in ends and words[at] in constraints.enclosing_marks)
            for at in walls
        ]

    def _between(self, walls: Sequence[int], constraints: Constraints, size: int) -> NBest:
        """Searches each stretch between these walls alone, and joins the results."""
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
