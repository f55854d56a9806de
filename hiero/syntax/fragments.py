"""The fragments of an aligned tree that can be translated on their own (Galley et al., 2004).

A frontier node is one whose target span holds no link from outside it. Cutting the tree at every
frontier node gives the minimal fragments, and joining neighbours gives the composed ones.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from hiero.pairs import Links
from hiero.syntax.projection import Span
from hiero.syntax.tree import Node

MAX_JOINED = 3
"""The most minimal fragments in a composed one."""
MAX_GAPS = 4
MAX_SYMBOLS = 60
"""The most symbols on either side of a tree rule."""


Fragment = tuple[tuple[int, ...], tuple[int, ...], tuple[int, ...], int]
"""(symbols, gaps, words, joins): a bare tuple, since a corpus has millions.

`symbols` are in preorder. With n nodes, i is node i, n + i its word, and 2n + i a gap in its place.
`gaps` are the nodes where the tree was cut, and `words` those whose words are kept, left to right.
`joins` counts the frontier nodes that the fragment passes through, its root aside.
"""


def find_frontier(nodes: Sequence[Node], spans: Sequence[Span], links: Links) -> list[bool]:
    """Whether each node is a frontier node. `spans` are the nodes' projections."""
    if not links:
        return [False] * len(nodes)
    source_links = _links_before([source for source, _ in links], nodes[-1].end)
    targets = [target for _, target in links]
    target_links = _links_before(targets, max(targets) + 1)
    return [
        bool(span)
        and target_links[span[1]] - target_links[span[0]]
        == source_links[node.end] - source_links[node.start]
        for node, span in zip(nodes, spans, strict=True)
    ]


def fragments(
    nodes: Sequence[Node], frontier: Sequence[bool], max_words: int
) -> Iterator[tuple[int, list[Fragment]]]:
    """Each frontier node with the minimal and composed fragments that are rooted there."""
    count = len(nodes)
    options: list[list[Fragment]] = []  # How each node can appear in a fragment of its parent.
    for index, node in enumerate(nodes):
        rooted: list[Fragment]
        if node.children:
            rooted = [((index,), (), (), 0)]
            for child in node.children:
                rooted = _extend(rooted, options[child], max_words)
        else:
            rooted = [((index, count + index), (), (index,), 0)]
        if frontier[index]:
            yield index, rooted
            joined = [
                (symbols, gaps, words, joins + 1)
                for symbols, gaps, words, joins in rooted
                if joins + 1 < MAX_JOINED
            ]
            options.append([((2 * count + index,), (index,), (), 0), *joined])
        else:
            options.append(rooted)


def _extend(parts: list[Fragment], options: list[Fragment], max_words: int) -> list[Fragment]:
    """Every way to extend one of the partial fragments by the next child, within the limits."""
    return [
        (symbols + more_symbols, gaps + more_gaps, words + more_words, joins + more_joins)
        for symbols, gaps, words, joins in parts
        for more_symbols, more_gaps, more_words, more_joins in options
        if joins + more_joins < MAX_JOINED
        and len(gaps) + len(more_gaps) <= MAX_GAPS
        and len(words) + len(more_words) <= max_words
        and len(symbols) + len(more_symbols) <= MAX_SYMBOLS
    ]


def _links_before(positions: list[int], length: int) -> list[int]:
    """For each position up to `length`, how many of `positions` are lower."""
    counts = [0] * (length + 1)
    for position in positions:
        counts[position + 1] += 1
    return list(accumulate(counts))
