"""Tree-to-string search, against a decoder that tries every derivation."""

import math
import random
from collections import defaultdict
from itertools import combinations, pairwise, product

import pytest
from nbest_lists import scores_of, words_of
from synthetic.random_trees import random_tree
from tree_models import random_pairs, tree_model, tree_pair

from hiero import Model
from hiero.lm.loading import load
from hiero.syntax.binarization import binarize
from hiero.syntax.penn import MAX_DEPTH, format_tree

LABELS = {"phrases": ("S", "NP"), "tags": ("NN", "VB")}
HIT = [
    tree_pair(
        "(S (NP (NN John)) (VP (VBD hit) (NP (NN balls))))",
        "jon wa tama wo utta",
        [(0, 0), (1, 4), (2, 2)],
    ),
    tree_pair("(NP (NN Mary))", "meari", [(0, 0)]),
]


def placements(source, tree):
    """For each way in which a source side fits the tree, the subtrees at its gaps."""
    if " " in str(source[0]):
        return [gaps] if (gaps := match(source, tree)) is not None else []
    words, found = tree.words(), []
    highest = {(node.start, node.end): node.tree for node in tree.nodes()[:-1]}
    for cuts in combinations(range(1, len(words)), len(source) - 1):
        parts = list(zip(source, pairwise((0, *cuts, len(words))), strict=True))
        if all(
            span in highest if isinstance(symbol, int) else words[slice(*span)] == (symbol,)
            for symbol, span in parts
        ):
            found.append([highest[span] for symbol, span in parts if isinstance(symbol, int)])
    return found


def match(source, tree):
    """The subtrees at a tree fragment's gaps, or None if it does not fit."""
    gaps, pending = [], [tree]
    for symbol in source:
        node = pending.pop()
        if isinstance(node, str):
            if symbol != node:
                return None
        elif symbol == f"{node.label} 0":
            gaps.append(node)
        elif symbol == f"{node.label} {len(node.children)}":
            pending += reversed(node.children)
        else:
            return None
    return gaps


def translations(tree, rules, weights):
    """Every translation of a binary tree, with its best score before the language model's."""
    options = []
    for scored in rules:
        for gaps in placements(scored.rule.source, tree):
            score = sum(weights[name] * value for name, value in scored.features.items())
            options.append((scored.rule.target, gaps, score + weights["rules"]))
    if len(tree.words()) == 1 and all(scored.rule.source != tree.words() for scored in rules):
        options.append((tree.words(), [], weights["rules"] + weights["unknown"]))
    if tree.branches:
        options.append((range(len(tree.branches)), tree.branches, weights["glue"]))
    if len(tree.branches) == 2:
        options.append(((1, 0), tree.branches, weights["glue"] + weights["swapped_glue"]))
    best = defaultdict(lambda: -math.inf)
    for target, gaps, score in options:
        for parts in product(*(translations(gap, rules, weights).items() for gap in gaps)):
            words = tuple(w for s in target for w in (parts[s][0] if isinstance(s, int) else [s]))
            best[words] = max(best[words], score + sum(part_score for _, part_score in parts))
    return best


@pytest.mark.parametrize("seed", range(6))
def test_the_search_finds_what_an_exhaustive_decoder_does(tmp_path, seed):
    rng = random.Random(seed)
    pairs = random_pairs(rng, 12, **LABELS)
    with tree_model(tmp_path, pairs, grammar="tree", hf_feature=True) as model:
        rules = list(model.base.rules())
        weights = {name: rng.uniform(-0.3, 0.3) for name in model.base.feature_names}
        weights = {name: value for name, value in weights.items() if not name.startswith("match_")}
        weights |= {"words": 0.0, "lm_unknown": 0.0}
        lm = load(model.base.folder.lm)
        for _ in range(8):
            tree = random_tree(rng, rng.choices("aabbccd", k=rng.randint(1, 3)), **LABELS)
            expected = translations(binarize(tree), rules, weights)

            # With no weight on the language model no threshold prunes, so the list is complete.
            found = model.project.search(format_tree(tree), 100_000, weights=weights | {"lm": 0.0})
            assert dict(zip(words_of(found), scores_of(found), strict=True)) == pytest.approx(
                expected, abs=1e-4
            )

            for one in model.project.search(format_tree(tree), 5, derivations=True).hypotheses:
                for number, step in enumerate(one.derivation.steps):
                    written = [symbol for symbol in step.rule.target if isinstance(symbol, str)]
                    assert [token.text for token in one.tokens if token.rule == number] == written

            found = model.project.search(format_tree(tree), 1, weights=weights | {"lm": 1.0})
            best = max(s + lm.score(" ".join(w)) * math.log(10) for w, s in expected.items())
            assert found.best.score == pytest.approx(best, abs=1e-4)


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    with tree_model(tmp_path_factory.mktemp("tree"), HIT, grammar="tree") as opened:
        yield opened


@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        ("(ROOT (S (NP (NN Mary)) (VP (VBD hit) (NP (NN balls)))))", "meari wa tama wo utta"),
        ("(S (NP (NN Bill)) (VP (VBD hit) (NP (NN balls))))", "Bill wa tama wo utta"),
        ("(S (NP (ZZ Mary)) (VP (VBD hit) (NP (NN balls))))", "meari wa tama wo utta"),
        ("(FOO (BAR (BAZ Mary)))", "meari"),
        ("(FOO -LRB-)", "("),
        ("(ROOT)", ""),
    ],
)
def test_rules_generalise_and_unknown_labels_and_words_fall_back(model, tree, expected):
    assert model.translate(tree).text == expected


def test_an_explanation_aligns_the_words_of_tree_rules(model):
    found = model.translate("(S (NP (NN Bill)) (VP (VBD hit) (NP (NN balls))))", explain=True)
    assert found.explanation.derivation.alignment == ((0, 0), (1, 4), (2, 2))
    assert found.explanation.derivation.unknown == ("Bill",)


@pytest.mark.parametrize(
    "tree",
    [
        "(A " * (MAX_DEPTH - 1) + "(B w)" + ")" * (MAX_DEPTH - 1),
        "(A (B w) " * (MAX_DEPTH - 1) + ")" * (MAX_DEPTH - 1),
        "(A " + "(B w) " * 1500 + ")",
    ],
    ids=["unary", "deep", "flat"],
)
def test_the_deepest_and_the_flattest_trees_lose_no_word(model, tree):
    with Model(model.base.folder.path) as narrow:
        assert narrow.translate(tree).text == " ".join("w" * tree.count("w"))
