import random

import pytest
from synthetic.random_trees import random_tree

from hiero.syntax.binarization import binarize
from hiero.syntax.penn import format_tree, parse_tree


@pytest.mark.parametrize(
    ("flat", "binary"),
    [
        ("(NP (DT a) (JJ b) (NN c))", "(NP (DT a) (@NP (JJ b) (NN c)))"),
        ("(NP (JJ a) (NN b) (VA c))", "(NP (@NP (JJ a) (NN b)) (VA c))"),
        ("(VP (VB a) (NP b) (PP c))", "(VP (@VP (VB a) (NP b)) (PP c))"),
        ("(SQ (MD a) (NP b) (VP c) (. ?))", "(SQ (@SQ (MD a) (@SQ (NP b) (VP c))) (. ?))"),
    ],
)
def test_phrases_grow_from_their_heads(flat, binary):
    assert format_tree(binarize(parse_tree(flat))) == binary


def test_every_constituent_survives():
    def constituents(tree):
        return [(n.tree.label, n.start, n.end) for n in tree.nodes() if n.tree.label[0] != "@"]

    rng = random.Random(4)
    for _ in range(300):
        tree = random_tree(rng, "abcdefghi"[: rng.randint(1, 9)], tags=("NN", "VB", ".", "VA"))
        binary = binarize(tree)
        assert binary.words() == tree.words()
        assert constituents(binary) == constituents(tree)
        assert max(len(node.children) for node in binary.nodes()) <= 2
