import random

import pytest
from synthetic.random_trees import random_tree

from hiero.errors import InputError
from hiero.grammar.extraction.tree_rules import extract_tree_rules
from hiero.settings import ModelSettings
from hiero.syntax.binarization import binarize
from hiero.syntax.head_final import head_finalize
from hiero.syntax.penn import MAX_DEPTH, format_tree, parse_tree
from hiero.syntax.subtrees import count_subtrees

CLEAN = "(S (NP (NN John)) (VP (VBD left)))"


@pytest.mark.parametrize(
    "line",
    [
        CLEAN,
        f"(ROOT {CLEAN})",
        f"(TOP {CLEAN})",
        f"(S1 {CLEAN})",
        f"( {CLEAN} )",
        f"((ROOT {CLEAN}))",
        f"\ufeff {CLEAN}\r",
        "(S(NP(NN\tJohn))(VP(VBD left)))",
        "(s (np (nn John)) (vp (vbd left)))",
        "(S-TPC=2 (NP-SBJ-1 (NN John)) (VP|ADJP (VBD left)))",
        "(S (NP (NN John)) (VP (VBD left) (S (NP-SBJ (-NONE- *-1)) (VP (-NONE- *?*)))))",
    ],
)
def test_every_convention_gives_the_same_tree(line):
    assert format_tree(parse_tree(line)) == CLEAN


@pytest.mark.parametrize("line", ["", " \t", "()", "(())", "(ROOT)", "(ROOT ())", "(S (-NONE- *))"])
def test_a_tree_without_words_is_none(line):
    assert parse_tree(line) is None


def test_escaped_brackets_become_words():
    tree = parse_tree("(NP (-LRB- -LRB-) (NN f-LRB-x-RRB-) (SYM -LSB-) (-RRB- -rrb-))")
    assert tree.words() == ("(", "f(x)", "[", ")")
    assert [child.label for child in tree.branches] == ["-LRB-", "NN", "SYM", "-RRB-"]
    assert parse_tree(format_tree(tree)) == tree


def test_words_are_normalised_and_split_only_at_ascii_space():
    tree = parse_tree("(NP (CD 1\u00a01/2) (NN cafe\u0301))")
    assert tree.words() == ("1\u00a01/2", "café")


def test_untagged_words_and_several_sentences_get_labels():
    assert format_tree(parse_tree("(NP black (NN cat))")) == "(NP (X black) (NN cat))"
    assert format_tree(parse_tree("( (UH yes) (UH no) )")) == "(ROOT (UH yes) (UH no))"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("John left", "must start with"),
        (")(", "must start with"),
        ("(S (NN a)", r"2 '\(' but 1"),
        ("(NN a))", r"1 '\(' but 2"),
        ("(NN a) (NN b)", "one tree a line"),
        ("(NN a) b", "one tree a line"),
        ("(S (NP) (NN a))", "nothing under the label 'NP'"),
        ("(S ((NN a)))", "no label"),
    ],
)
def test_a_malformed_tree_is_refused_with_its_cause(line, cause):
    with pytest.raises(InputError, match=cause):
        parse_tree(line)


def test_random_trees_round_trip():
    rng = random.Random(1)
    for _ in range(300):
        words = rng.choices(["a", "(", ")", ":-)", "|||", "猫", "-", "NP"], k=rng.randint(1, 9))
        tree = random_tree(rng, words)
        assert parse_tree(format_tree(tree)) == tree
        assert tree.words() == tuple(words)


def test_random_brackets_parse_or_are_refused():
    rng = random.Random(2)
    pieces = ["(", "(", ")", ")", ")", "(NP", "(ROOT", "(-NONE-", "a", "-LRB-", "(NN a)"]
    parsed = 0
    for _ in range(20000):
        try:
            tree = parse_tree(" ".join(rng.choices(pieces, k=rng.randint(1, 8))))
        except InputError:
            continue
        if tree:
            parsed += 1
            assert parse_tree(format_tree(tree)) == tree
    assert parsed > 100


@pytest.mark.parametrize("depth", [MAX_DEPTH + 1, 100_000])
def test_a_tree_past_the_depth_limit_is_refused(depth):
    with pytest.raises(InputError, match=f"more than {MAX_DEPTH}"):
        parse_tree("(NP " * depth + "a" + ")" * depth)


@pytest.mark.parametrize(
    "line",
    [
        "(VP (VB a) (NP b) (RB c) (RB d) (RB e) " * (MAX_DEPTH - 1) + ")" * (MAX_DEPTH - 1),
        "(NP " + "(NN a) " * 2000 + ")",
    ],
    ids=["deepest", "flat"],
)
def test_no_stage_overflows_the_stack(line):
    tree = parse_tree(line)
    words = tree.words()
    links = tuple((position, position) for position in range(len(words)))
    assert parse_tree(format_tree(head_finalize(tree, ("reorder", "lexical"))))
    assert binarize(tree).words() == words
    assert format_tree(binarize(tree)).count("(") >= 2 * len(words) - 1
    assert {monotone for _, monotone in count_subtrees(tree, links)} == {True}
    assert list(extract_tree_rules(tree, words, links, ModelSettings(hf_feature=True)))
