"""Where the nodes of a source tree land in the target sentence."""

from collections.abc import Sequence

from hiero.pairs import Links
from hiero.syntax.tree import Node

Span = tuple[int, ...]
"""A target span's start and exclusive end, or an empty tuple for a node without links."""


def project(nodes: Sequence[Node], links: Links) -> list[Span]:
    """For each node, the shortest target span that holds its links."""
    targets: dict[int, list[int]] = {}
    for source, target in links:
        targets.setdefault(source, []).append(target)
    spans: list[Span] = []
    for node in nodes:
        if node.children:
            bounds = [bound for child in node.children for bound in spans[child]]
            spans.append((min(bounds), max(bounds)) if bounds else ())
        else:
            linked = targets.get(node.start)
            spans.append((min(linked), max(linked) + 1) if linked else ())
    return spans
