"""The word orders that each constraint allows, against Hashimoto et al. (2009) and brute force."""

import math
import random
from collections import Counter
from itertools import chain, combinations, pairwise, permutations, product

import pytest
from nbest_lists import words_of
from synthetic.random_trees import random_tree
from tree_models import random_pairs, tree_model, tree_pair

from hiero.syntax.penn import format_tree, parse_tree
from hiero.syntax.subtrees import count_subtrees, subtree_type

ALL = 1_000_000
BALANCED = "(S (A (X 1) (X 2)) (B (X 3) (X 4)))"
UNRELATED = [tree_pair("(X other)", "other", [(0, 0)])]


def phrase_model(path, reordering, pairs=UNRELATED, limit=-1):
    """Unknown words pass through, so their translation shows the order that they were taken in."""
    return tree_model(path, pairs, grammar="phrase", reordering=reordering, reordering_limit=limit)


def flat(words):
    return f"(S {' '.join(f'(X {word})' for word in words)})"


def orders(model, tree):
    """With no weight on the language model, no threshold prunes."""
    found = ["".join(words) for words in words_of(model.project.search(tree, ALL, weights={}))]
    assert len(found) == len(set(found))
    return set(found)


def rotations(tree):
    """Each order of the words, with (subtree, whether it is monotone) for every branching node."""
    if tree.word is not None:
        yield tree.word, []
        return
    for order in permutations(range(len(tree.branches))):
        own = [(tree, list(order) == sorted(order))] if len(order) > 1 else []
        for parts in product(*(rotations(tree.branches[index]) for index in order)):
            yield "".join(words for words, _ in parts), own + [r for _, rs in parts for r in rs]


def is_separable(order):
    patterns = {tuple(sorted(four).index(word) for word in four) for four in combinations(order, 4)}
    return not patterns & {(2, 0, 3, 1), (1, 3, 0, 2)}


def test_ibm_without_a_limit_allows_every_order(tmp_path):
    with phrase_model(tmp_path, "ibm") as model:
        assert orders(model, BALANCED) == set(map("".join, permutations("1234")))


@pytest.mark.parametrize("limit", [0, 1, 2, 3, 4])
def test_the_distortion_limit_bounds_each_jump_and_the_way_back(tmp_path, limit):
    def is_allowed(order):
        for step, (last, word) in enumerate(pairwise((-1, *order))):
            first_open = min(order[step:])
            if word != first_open and max(abs(word - last - 1), word + 1 - first_open) > limit:
                return False
        return True

    expected = {"".join(map(str, order)) for order in permutations(range(6)) if is_allowed(order)}
    with phrase_model(tmp_path, "ibm", limit=limit) as model:
        assert orders(model, flat("012345")) == expected


def test_itg_allows_22_orders_of_four_words(tmp_path):
    with phrase_model(tmp_path, "itg") as model:
        assert orders(model, BALANCED) == set(map("".join, permutations("1234"))) - {"3142", "2413"}
        six = {"".join(order) for order in permutations("123456") if is_separable(order)}
        assert orders(model, flat("123456")) == six


@pytest.mark.parametrize("window", [0, 1, 2, 3, 5])
def test_the_window_bounds_the_way_from_the_first_open_word(tmp_path, window):
    expected = {
        "".join(map(str, order))
        for order in permutations(range(7))
        if all(word - min(order[step:]) <= window for step, word in enumerate(order))
        and is_separable(order)
    }
    with phrase_model(tmp_path, "itg-window", limit=window) as model:
        assert orders(model, flat("0123456")) == expected


def test_itg_allows_206098_orders_of_ten_words(tmp_path):
    with phrase_model(tmp_path, "itg") as model:
        assert len(orders(model, flat("0123456789"))) == 206_098


@pytest.mark.parametrize("reordering", ["ist-itg", "subtree"])
def test_a_tree_allows_the_papers_orders(tmp_path, reordering):
    left_branching = "(S (A (B (X 1) (X 2)) (X 3)) (X 4))"
    with phrase_model(tmp_path, reordering) as model:
        assert orders(model, BALANCED) == {
            *("1234", "2134", "1243", "2143", "3412", "3421", "4312", "4321")
        }
        assert orders(model, left_branching) == {
            *("1234", "2134", "3124", "3214", "4123", "4213", "4312", "4321")
        }
        assert len(orders(model, flat("123"))) == 6


def test_phrases_may_cross_brackets_if_some_rotation_keeps_them_whole(tmp_path):
    words = "12345"
    spans = [words[start:end] for start, end in combinations(range(len(words) + 1), 2)]
    pairs = [tree_pair(flat(s), f"[{s}]", [(at, 0) for at in range(len(s))]) for s in spans]

    def phrase_orders(order):
        inner = range(1, len(order))
        for cuts in chain.from_iterable(combinations(inner, n) for n in range(len(order))):
            phrases = ["".join(sorted(order[i:j])) for i, j in pairwise((0, *cuts, len(order)))]
            if set(phrases) <= set(spans):
                yield "".join(f"[{phrase}]" for phrase in phrases)

    rng = random.Random(1)
    with phrase_model(tmp_path, "ist-itg", pairs) as model:
        assert "[1][23][4]" in orders(model, BALANCED)
        assert "[23][1][4]" not in orders(model, BALANCED)
        for _ in range(40):
            tree = random_tree(rng, words)
            expected = {found for order, _ in rotations(tree) for found in phrase_orders(order)}
            assert orders(model, format_tree(tree)) == expected, format_tree(tree)


@pytest.mark.parametrize("reordering", ["ibm", "itg", "itg-window", "ist-itg", "subtree"])
@pytest.mark.parametrize("limit", [0, 2])
def test_a_tight_limit_never_leaves_a_sentence_untranslated(tmp_path, reordering, limit):
    rng = random.Random(2)
    with phrase_model(tmp_path, reordering, limit=limit) as model:
        for _ in range(20):
            tree = format_tree(random_tree(rng, "abcdefg"))
            assert {"".join(sorted(order)) for order in orders(model, tree)} == {"abcdefg"}


def subtree_probabilities(model, tree):
    found = model.project.search(tree, ALL, weights={"subtree": 1.0})
    column = found.feature_matrix()[:, found.feature_names.index("subtree")]
    return {"".join(words): math.exp(x) for words, x in zip(words_of(found), column, strict=True)}


def test_the_papers_worked_example(tmp_path):
    pairs = [tree_pair("(Z (X 1) (X 2))", "[12]", [(0, 0), (1, 0)])]
    for tree, monotone in [("(S (A a) (B b))", 8), ("(A (X a) (X b))", 4), ("(B (X a) (X b))", 7)]:
        pairs.append(tree_pair(tree, "a b", [(0, 0), (1, 1)], weight=monotone))
        pairs.append(tree_pair(tree, "b a", [(0, 1), (1, 0)], weight=10 - monotone))
    with phrase_model(tmp_path, "subtree", pairs) as model:
        assert subtree_probabilities(model, BALANCED)["[12]43"] == pytest.approx(0.144)


def test_each_order_gets_the_product_of_its_rotations_with_rare_types_pooled(tmp_path):
    rng = random.Random(3)
    labels = {"phrases": ("S", "NP"), "tags": ("NN",)}
    pairs = random_pairs(rng, 600, **labels)
    samples = [s for p in pairs for s in count_subtrees(parse_tree(p.tree), p.alignments[0])]
    common = {kind for kind, n in Counter(kind for kind, _ in samples).items() if n >= 10}
    counts = Counter((kind if kind in common else None, kept) for kind, kept in samples)
    assert common and set(counts) == set(product({*common, None}, (True, False)))

    def probability(node, kept):
        kind = subtree_type(node) if subtree_type(node) in common else None
        return counts[kind, kept] / (counts[kind, True] + counts[kind, False])

    with phrase_model(tmp_path, "subtree", pairs) as model:
        for _ in range(30):
            tree = random_tree(rng, "12345", **labels)
            expected = {o: math.prod(probability(*r) for r in rs) for o, rs in rotations(tree)}
            assert subtree_probabilities(model, format_tree(tree)) == pytest.approx(expected, 1e-5)
