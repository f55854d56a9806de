from hiero.syntax.penn import parse_tree
from hiero.syntax.subtrees import count_subtrees

PEN = parse_tree("(S1 (S (NP (DT This)) (VP (AUX is) (NP (DT a) (NN pen)))))")


def test_the_papers_figure_2():
    assert dict(count_subtrees(PEN, ((0, 0), (1, 3), (2, 1), (3, 2)))) == {
        "S+NP+VP": True,
        "VP+AUX+NP": False,
        "NP+DT+NN": True,
    }


def test_a_subtree_whose_children_interleave_is_left_out():
    samples = dict(count_subtrees(PEN, ((0, 1), (1, 0), (2, 2), (3, 3))))
    assert samples == {"VP+AUX+NP": True, "NP+DT+NN": True}


def test_a_subtree_needs_two_aligned_children():
    assert dict(count_subtrees(PEN, ((1, 1), (3, 0)))) == {"VP+AUX+NP": False}
    assert not list(count_subtrees(PEN, ()))


def test_any_other_order_of_three_children_is_a_swap():
    tree = parse_tree("(NP (DT a) (JJ b) (NN c))")
    assert list(count_subtrees(tree, ((0, 0), (1, 2), (2, 1)))) == [("NP+DT+JJ+NN", False)]
