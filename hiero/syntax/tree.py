"""Phrase-structure trees.

A parsed tree is shallow enough to recurse over. A binarised tree may not be, since a flat node
becomes a chain, so nothing here recurses.
"""

from dataclasses import dataclass
from typing import NamedTuple, cast


@dataclass(frozen=True, slots=True)
class Tree:
    """A label over either one word or one or more trees."""

    label: str
    children: "tuple[Tree | str, ...]"

    @property
    def word(self) -> str | None:
        """The word under a part-of-speech tag; None for a phrase."""
        first = self.children[0]
        return first if isinstance(first, str) else None

    @property
    def branches(self) -> "tuple[Tree, ...]":
        """The children of a phrase; none for a part-of-speech tag."""
        return () if isinstance(self.children[0], str) else cast("tuple[Tree, ...]", self.children)

    def words(self) -> tuple[str, ...]:
        words = []
        pending: list[Tree | str] = [self]
        while pending:
            item = pending.pop()
            if isinstance(item, str):
                words.append(item)
            else:
                pending += item.children[::-1]
        return tuple(words)

    def nodes(self) -> "list[Node]":
        """Every subtree, children before their parent and left before right; this one is last."""
        parents_first = []
        pending = [self]
        while pending:
            tree = pending.pop()
            parents_first.append(tree)
            pending += tree.branches
        nodes: list[Node] = []
        orphans: list[int] = []
        end = 0
        for tree in reversed(parents_first):
            if tree.word is None:
                children = tuple(orphans[-len(tree.children) :])
                del orphans[-len(children) :]
                node = Node(tree, nodes[children[0]].start, end, children)
            else:
                end += 1
                node = Node(tree, end - 1, end, ())
            orphans.append(len(nodes))
            nodes.append(node)
        return nodes


class Node(NamedTuple):
    """A subtree and its place in the sentence."""

    tree: Tree
    start: int
    end: int
    """The position after the subtree's last word."""
    children: tuple[int, ...]
    """Positions in the list from `Tree.nodes`; none for a part-of-speech tag."""
