"""Cutting a sentence that is too long to search whole."""

import unicodedata
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace

from hiero.search.sentence import Sentence, Term
from hiero.syntax.tree import Node, Tree

MAX_PIECE_WORDS = 100
MAX_PIECE_NODES = 500
_FULL_STOPS = frozenset(".!?。！？؟।")


def pieces(sentence: Sentence) -> Iterator[Sentence]:
    """Consecutive parts that together hold every word."""
    words, terms = sentence.words, sentence.terms
    if len(words) <= MAX_PIECE_WORDS and not sentence.tree:
        yield sentence
        return
    starts = [term.begin for term in terms]
    begin = 0
    for end, tree in _subtrees(sentence.tree) if sentence.tree else _stretches(sentence):
        # A term that a subtree's edge cuts goes to the piece where it starts.
        first = bisect_left(starts, begin)
        own = [
            replace(t, begin=t.begin - begin, end=min(t.end, end) - begin)
            for t in terms[first : bisect_left(starts, end)]
            if t.exclusive or t.end <= end
        ]
        if first and terms[first - 1].end > begin and terms[first - 1].exclusive:
            own.insert(0, Term(0, min(terms[first - 1].end, end) - begin, ()))
        yield Sentence(words[begin:end], tree, tuple(own), sentence.is_fragment)
        begin = end


def _stretches(sentence: Sentence) -> Iterator[tuple[int, None]]:
    """Where each piece of a sentence without a tree ends.

    A piece ends at its last full stop, or else its last punctuation, unless that makes it short.
    """
    words = sentence.words
    begin = 0
    while len(words) - begin > MAX_PIECE_WORDS:
        ends = range(begin + MAX_PIECE_WORDS // 4, begin + MAX_PIECE_WORDS + 1)
        begin = max(ends, key=lambda end: (_break_strength(words[end - 1]), end))
        yield begin, None
    yield len(words), None


def _break_strength(word: str) -> int:
    return 2 if word in _FULL_STOPS else unicodedata.category(word[-1]) == "Po"


def _subtrees(tree: Tree) -> Iterator[tuple[int, Tree]]:
    """The end and the tree of each piece.

    Pieces are the largest subtrees that fit. Small siblings are gathered under their parent's
    label.
    """
    nodes = tree.nodes()
    sizes: list[int] = []
    for node in nodes:
        sizes.append(1 + sum(sizes[child] for child in node.children))

    def fits(group: list[int]) -> bool:
        words = nodes[group[-1]].end - nodes[group[0]].start
        return words <= MAX_PIECE_WORDS and sum(sizes[at] for at in group) <= MAX_PIECE_NODES

    def gathered(parent: Node, group: list[int]) -> Iterator[tuple[int, Tree]]:
        if len(group) == 1:
            yield from split(group[0])
        elif group:
            children = tuple(nodes[at].tree for at in group)
            yield nodes[group[-1]].end, Tree(parent.tree.label, children)

    def split(at: int) -> Iterator[tuple[int, Tree]]:
        node = nodes[at]
        if fits([at]):
            yield node.end, node.tree
            return
        group: list[int] = []
        for child in node.children:
            if not fits([*group, child]):
                yield from gathered(node, group)
                group = []
            group.append(child)
        yield from gathered(node, group)

    return split(len(nodes) - 1)
