"""Tree-to-string rules from an aligned tree."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from hiero.corpus.pairs import Links
from hiero.grammar.rule import Rule, Symbol
from hiero.settings import ModelSettings
from hiero.syntax.binarization import binarize
from hiero.syntax.fragments import MAX_SYMBOLS, Fragment, find_frontier, fragments
from hiero.syntax.head_order import head_final_ranks
from hiero.syntax.projection import Span, project
from hiero.syntax.tree import Tree

MAX_ATTACHED = 2
"""How many unaligned target words a rule may take from each side of its span."""


def extract_tree_rules(
    tree: Tree, target: Sequence[str], links: Links, settings: ModelSettings
) -> Iterator[tuple[Rule, float, bool]]:
    """(rule, share of one count, whether it has the HF feature) for the binarised tree.

    Besides its fragments, a short constituent gives a rule of plain words, which serves under any
    label; and an unaligned word gives a rule that deletes it. Unaligned target words belong to the
    highest rule that holds them, and the rules below share their counts with variants that take
    the nearest ones too.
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
            plain = Fragment(tuple(len(nodes) + tag for tag in words), (), words, 0)
            yield from pair.rules(plain, spans)
    for tag in tags:
        if links and pair.spans[tag] is None:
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
            self._ranks = range(nodes[-1].end) if is_reordered else head_final_ranks(tree)

    def attachments(self, index: int) -> list[Span]:
        """The target spans of a frontier node's rules. The root's is the whole sentence."""
        if index == len(self.nodes) - 1:
            return [(0, len(self._target))]
        start, end = self._span(index)
        first, last = start, end
        while first > max(0, start - MAX_ATTACHED) and first - 1 not in self._aligned:
            first -= 1
        while last < min(len(self._target), end + MAX_ATTACHED) and last not in self._aligned:
            last += 1
        return [(i, j) for i in range(first, start + 1) for j in range(end, last + 1)]

    def rules(self, fragment: Fragment, spans: list[Span]) -> Iterator[tuple[Rule, float, bool]]:
        source = tuple([self.symbols[symbol] for symbol in fragment.symbols])
        holes = sorted([(self._span(node), gap) for gap, node in enumerate(fragment.gaps)])
        links = []  # Target positions count a gap as one, from the start of the sentence.
        for node in fragment.words:
            place = fragment.symbols.index(len(self.nodes) + node)
            for position in self._linked[self.nodes[node].start]:
                hidden = sum([j - i - 1 for (i, j), _ in holes if i < position])
                links.append((place, position - hidden))
        agrees = self._is_head_final(fragment)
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

    def _is_head_final(self, fragment: Fragment) -> bool:
        """Whether no links cross once the fragment's words and gaps are in head-final order."""
        if self._ranks is None:
            return False
        leaves = sorted(
            (min(self._ranks[self.nodes[node].start : self.nodes[node].end]), span)
            for node in fragment.gaps + fragment.words
            if (span := self.spans[node])
        )
        return all(a[1][1] - 1 <= b[1][0] for a, b in pairwise(leaves))

    def _span(self, frontier_node: int) -> Span:
        span = self.spans[frontier_node]
        assert span is not None
        return span
