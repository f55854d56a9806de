"""Where the nodes of a source tree land in the target sentence."""

from collections.abc import Sequence

from hiero.corpus.pairs import Links
from hiero.syntax.tree import Node

Span = tuple[int, int]
"""A first position, and one past the last."""


def project(nodes: Sequence[Node], links: Links) -> list[Span | None]:
    """For each node, the shortest target span that holds its links; None if it has none."""
    targets: dict[int, list[int]] = {}
    for source, target in links:
        targets.setdefault(source, []).append(target)
    spans: list[Span | None] = []
    for node in nodes:
        if node.children:
            bounds = [bound for child in node.children for bound in spans[child] or ()]
            spans.append((min(bounds), max(bounds)) if bounds else None)
        else:
            linked = targets.get(node.start)
            spans.append((min(linked), max(linked) + 1) if linked else None)
    return spans
