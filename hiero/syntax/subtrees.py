"""Training samples for the subtree reordering model of Hashimoto et al. (2009)."""

from collections.abc import Iterator
from itertools import pairwise

from hiero.pairs import Links
from hiero.syntax.projection import project
from hiero.syntax.tree import Tree


def subtree_type(node: Tree) -> str:
    """A phrase's label and its children's, such as S+NP+VP."""
    return "+".join((node.label, *(child.label for child in node.branches)))


def count_subtrees(tree: Tree, links: Links) -> Iterator[tuple[str, bool]]:
    """Yields (subtree type, whether its children keep their order) for each phrase.

    A phrase is skipped if fewer than two of its children are aligned, or if their translations
    interleave, which no reordering of the children could produce.
    """
    nodes = tree.nodes()
    spans = project(nodes, links)
    for node in nodes:
        aligned = [span for child in node.children if (span := spans[child])]
        in_target_order = sorted(aligned)
        if len(aligned) > 1 and all(a[1] <= b[0] for a, b in pairwise(in_target_order)):
            yield subtree_type(node.tree), aligned == in_target_order
