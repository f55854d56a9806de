"""Extraction 1's tree-to-string rules, from an aligned tree. Its output must never change."""

from collections.abc import Iterator, Sequence

from hiero.grammar.rule import Rule, Symbol
from hiero.pairs import Links
from hiero.settings import ModelSettings
from hiero.syntax.binarization import binarize
from hiero.syntax.fragments import MAX_SYMBOLS, Fragment, find_frontier, fragments
from hiero.syntax.head_order import head_final_ranks
from hiero.syntax.projection import Span, project
from hiero.syntax.tree import Tree

MAX_ATTACHED = 1
"""How many unaligned target words a rule may take from each side of its span."""


def extract_tree_rules(
    tree: Tree, target: Sequence[str], links: Links, settings: ModelSettings
) -> Iterator[tuple[Rule, float, bool]]:
    """Yields (rule, share of one count, whether it is in head-final order) for the binarised tree.

    Besides its fragments, a short constituent gives a rule of plain words, which applies under any
    label. An unaligned source word gives a rule that deletes it. An unaligned target word belongs
    to the highest rule that spans it, and each rule below shares its count with variants that also
    take the adjacent unaligned words.
    """
    pair = _AlignedTree(tree, target, links, settings)
    nodes = pair.nodes
    frontier = find_frontier(nodes, pair.spans, links)
    tags = [index for index, node in enumerate(nodes) if not node.children]
    seen: set[Span] = set()
    for index, rooted in fragments(nodes, frontier, settings.max_phrase_length):
        spans = pair.attachments(index)
        for fragment in rooted:
            yield from pair.rules(fragment, spans)
        start, end = nodes[index].start, nodes[index].end
        if end - start <= settings.max_phrase_length and (start, end) not in seen:
            seen.add((start, end))
            words = tuple(tags[start:end])
            plain = (tuple(len(nodes) + tag for tag in words), (), words, 0)
            yield from pair.rules(plain, spans)
    for tag in tags:
        if links and not pair.spans[tag]:
            word = pair.symbols[len(nodes) + tag]
            yield Rule((pair.symbols[tag], word), ()), 1.0, False
            yield Rule((word,), ()), 1.0, False


class _AlignedTree:
    """Spells out the rules of one pair's fragments."""

    def __init__(
        self, tree: Tree, target: Sequence[str], links: Links, settings: ModelSettings
    ) -> None:
        self.nodes = nodes = binarize(tree).nodes()
        self.spans = project(nodes, links)
        self.symbols = [
            *(f"{node.tree.label} {len(node.tree.children)}" for node in nodes),
            *(node.tree.word or "" for node in nodes),
            *(f"{node.tree.label} 0" for node in nodes),
        ]
        self._target = tuple(target)
        self._aligned = {position for _, position in links}
        self._linked: list[list[int]] = [[] for _ in range(nodes[-1].end)]
        for source, position in links:
            self._linked[source].append(position)
        self._ranks: Sequence[int] | None = None
        if settings.hf_feature:
            is_reordered = "reorder" in settings.head_final
            ranks = range(nodes[-1].end) if is_reordered else head_final_ranks(tree)
            self._ranks = [min(ranks[node.start : node.end]) for node in nodes]

    def attachments(self, index: int) -> list[Span]:
        """The target spans of a frontier node's rules, with and without adjacent unaligned words.

        The root's only span is the whole sentence.
        """
        if index == len(self.nodes) - 1:
            return [(0, len(self._target))]
        start, end = self.spans[index]
        first, last = start, end
        while first > max(0, start - MAX_ATTACHED) and first - 1 not in self._aligned:
            first -= 1
        while last < min(len(self._target), end + MAX_ATTACHED) and last not in self._aligned:
            last += 1
        return [(i, j) for i in range(first, start + 1) for j in range(end, last + 1)]

    def rules(self, fragment: Fragment, spans: list[Span]) -> Iterator[tuple[Rule, float, bool]]:
        """Yields the fragment's rule for each target span. The rules share one count equally."""
        symbols, gaps, words, _ = fragment
        source = tuple(map(self.symbols.__getitem__, symbols))
        holes = sorted(zip(map(self.spans.__getitem__, gaps), range(len(gaps)), strict=True))
        links = []  # Target positions count a gap as one, from the start of the sentence.
        for node in words:
            place = symbols.index(len(self.nodes) + node)
            for position in self._linked[self.nodes[node].start]:
                hidden = 0
                for (start, end), _ in holes:
                    if start < position:
                        hidden += end - start - 1
                links.append((place, position - hidden))
        agrees = self._ranks is not None and self._is_head_final(gaps + words, self._ranks)
        for start, end in spans:
            target: list[Symbol] = []
            position = start
            for (hole_start, hole_end), gap in holes:
                target += self._target[position:hole_start]
                target.append(gap)
                position = hole_end
            target += self._target[position:end]
            if len(target) <= MAX_SYMBOLS:
                rule = Rule(source, tuple(target), tuple([(i, j - start) for i, j in links]))
                yield rule, 1 / len(spans), agrees and len(target) > 1

    def _is_head_final(self, leaves: tuple[int, ...], ranks: Sequence[int]) -> bool:
        """Whether no links cross once a fragment's words and gaps are in head-final order."""
        reached = 0
        for node in sorted(leaves, key=ranks.__getitem__):
            if span := self.spans[node]:
                if span[0] < reached - 1:
                    return False
                reached = span[1]
        return True
