import random

from synthetic.random_trees import random_tree

from hiero.search.pieces import MAX_PIECE_WORDS, pieces
from hiero.search.sentence import Sentence, Term
from hiero.syntax.tree import Tree


def test_a_sentence_that_fits_is_one_piece():
    sentence = Sentence(("a",) * MAX_PIECE_WORDS)
    assert list(pieces(sentence)) == [sentence]


def test_a_long_one_is_cut_at_a_full_stop_before_a_comma():
    words = (*"a" * 59, ".", *"b" * 29, ",", *"c" * 60, *"d" * 50)
    assert [len(piece.words) for piece in pieces(Sentence(words))] == [60, 30, 100, 10]


def test_a_term_across_a_cut_comes_out_once():
    first, second = pieces(
        Sentence(("a",) * 150, terms=(Term(98, 103, ("T",)), Term(140, 141, ("U",))))
    )
    assert first.terms == (Term(98, 100, ("T",)),)
    assert second.terms == (Term(0, 3, ()), Term(40, 41, ("U",)))


def test_a_large_tree_is_cut_into_subtrees_that_hold_every_word():
    rng = random.Random(3)
    clauses = tuple(random_tree(rng, [f"w{n}" for n in range(size)]) for size in (130, 5, 8, 90))
    tree = Tree("S", clauses)
    parts = list(pieces(Sentence(tree.words(), tree)))
    assert tuple(word for part in parts for word in part.words) == tree.words()
    assert all(part.tree.words() == part.words for part in parts)
    assert all(len(part.words) <= MAX_PIECE_WORDS for part in parts)
    assert parts[-2].tree == Tree("S", clauses[1:3])
