"""Limits on a translation's word order and words, in the terms of Moses's zones and walls."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from hiero.search.sentence import Term

Span = tuple[int, int]
_MAX_DEPTH = 30


@dataclass
class Zone:
    """A source span whose translation is contiguous, and never reordered across its walls."""

    begin: int
    end: int
    children: list[Zone] = field(default_factory=list)
    walls: list[int] = field(default_factory=list)
    """A wall stands before the word at its position. None is inside a child zone."""

    def holds(self, links: Sequence[int]) -> bool:
        """Whether a translation whose words have these source positions respects the zone."""
        cells = [bisect_right(self.walls, at) for at in links] if self.walls else ()
        if any(left > right for left, right in pairwise(cells)):
            return False
        begins = [child.begin for child in self.children]
        runs: dict[int, list[int]] = {}
        last = -1
        for at in links if begins else ():
            number = bisect_right(begins, at) - 1
            if number < 0 or at >= self.children[number].end:
                number = -1
            elif number != last and number in runs:
                return False
            else:
                runs.setdefault(number, []).append(at)
            last = number
        return len(runs) == len(begins) and all(self.children[n].holds(runs[n]) for n in runs)


def nest(size: int, zones: Iterable[Span], walls: Iterable[int], terms: Iterable[Term]) -> Zone:
    """Builds the tree of zones for a sentence of `size` words.

    A zone or wall that would cut a term is dropped, and so is a zone that crosses an earlier one.
    """
    inside = {at for term in terms for at in range(term.begin + 1, term.end)}
    path = [Zone(0, size)]
    events = {(begin, 1, -end) for begin, end in zones if inside.isdisjoint((begin, end))}
    events |= {(at, 0, 0) for at in walls if at not in inside and 0 < at < size}
    for begin, is_zone, negated_end in sorted(events):
        while len(path) > 1 and path[-1].end <= begin:
            path.pop()
        parent, end = path[-1], -negated_end
        if not is_zone:
            parent.walls.append(begin)
        elif begin < end <= parent.end and end - begin < size and len(path) <= _MAX_DEPTH:
            parent.children.append(Zone(begin, end))
            path.append(parent.children[-1])
    return path[0]


@dataclass(frozen=True)
class Constraints:
    root: Zone
    ordered_atoms: Sequence[int] = ()
    """Source positions whose translations must keep their order, such as printf placeholders."""
    apart: Collection[Span] = ()
    """Pairs of source positions whose translations should not be adjacent, if possible."""
    required: Sequence[Term] = ()
    """Terms that compete with the stored rules, but whose target words must appear either way."""
    enclosing_marks: Collection[str] = ()
    """Brackets and quotation marks. Their links are ignored, since they are often wrong."""
    needs_links: bool = False
    """Whether an unlinked target word breaks every zone and wall. Imported rules may lack links."""

    @property
    def are_trivial(self) -> bool:
        root = self.root
        return not (
            root.children or root.walls or self.ordered_atoms[1:] or self.apart or self.required
        )

    def within(self, zone: Zone) -> Constraints:
        """The constraints inside `zone`, with positions still counted from the sentence's start."""
        first, last = (bisect_left(self.ordered_atoms, at) for at in (zone.begin, zone.end))
        required = [term for term in self.required if zone.begin <= term.begin < zone.end]
        return replace(
            self,
            root=zone,
            ordered_atoms=self.ordered_atoms[first:last],
            apart=(),
            required=required,
        )

    def allow(self, source: Sequence[str], words: Sequence[str], sources: Sequence[int]) -> bool:
        """Whether the translation `words`, linked to `sources`, meets the constraints.

        `source` is the whole sentence, even for the constraints of one zone.
        """
        if self.needs_links and -1 in sources and (self.root.children or self.root.walls):
            return False
        links = [
            at
            for word, at in zip(words, sources, strict=True)
            if at >= 0
            and word not in self.enclosing_marks
            and source[at] not in self.enclosing_marks
        ]
        if len(self.ordered_atoms) > 1:
            ordered_atoms = set(self.ordered_atoms)
            if any(a > b for a, b in pairwise(at for at in sources if at in ordered_atoms)):
                return False
        return self.root.holds(links) and self._has_required(words)

    def prefer(self, sources: Sequence[int]) -> bool:
        """Whether a translation with these links separates every pair in `apart`."""
        touching = pairwise(sources) if self.apart else ()
        return not any((min(pair), max(pair)) in self.apart for pair in touching)

    def _has_required(self, words: Sequence[str]) -> bool:
        text = f" {' '.join(words)} " if self.required else ""
        met = {term.begin for term in self.required if f" {' '.join(term.target)} " in text}
        return all(term.begin in met for term in self.required)
