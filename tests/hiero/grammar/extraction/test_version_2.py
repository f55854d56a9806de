"""Counts by placement, the orientations of gap rules, and a tree grammar's unlabelled rules."""

import random
from collections import Counter

import pytest
from grammars import pair, random_pair, spelled, trained_model
from tree_models import tree_pair

from hiero import Model
from hiero.pairs import AlignedPair

SYSTEMS = [{"grammar": "hierarchical"}, {"grammar": "normalized-2", "orientations": True}]


def stored(path, pairs, **settings):
    with Model(trained_model(path, pairs, **settings)) as model:
        return {spelled(scored.rule): scored for scored in model.base.rules()}


def test_a_rule_counts_once_however_wide_its_gaps_can_be(tmp_path):
    rules = stored(tmp_path, [pair("a b c d e", "A B C D E", "0-0 1-1 2-2 3-3 4-4")])
    assert {scored.count for scored in rules.values()} == {1}
    assert rules["[X,1] c [X,2] -> [X,1] C [X,2]"].features["rarity"] == 1


@pytest.mark.parametrize("settings", SYSTEMS)
def test_random_pairs_count_each_placement_of_extraction_1s_rules_once(tmp_path, settings):
    """With each word marked by its position, a rule's text tells its placement."""
    rng = random.Random(0)
    pairs = [random_pair(rng) for _ in range(40)]

    def marked(words, number):
        return tuple(f"{word}_{number}_{at}" for at, word in enumerate(words))

    apart = [
        AlignedPair(marked(one.source, n), marked(one.target, n), one.alignments)
        for n, one in enumerate(pairs)
    ]
    placements = stored(tmp_path / "1", apart, grammar=settings["grammar"], extraction=1)
    expected = Counter(" ".join(w.split("_")[0] for w in text.split()) for text in placements)
    found = stored(tmp_path / "2", pairs, **settings)
    assert {text: scored.count for text, scored in found.items()} == expected


@pytest.mark.parametrize("settings", SYSTEMS)
def test_a_gap_rule_is_oriented_as_its_words_are(tmp_path, settings):
    rules = stored(tmp_path, [pair("a b c", "u w v", "0-0 1-2 2-1")], **settings)
    assert rules["[X,1] c -> w [X,1]"].orientations == rules["c -> w"].orientations
    assert rules["a [X,1] -> u [X,1]"].orientations == rules["a -> u"].orientations != ()


def test_the_published_normalized_system_has_none(tmp_path):
    rules = stored(tmp_path, [pair("a b c", "u w v", "0-0 1-2 2-1")], grammar="normalized-2")
    assert not any(scored.orientations for scored in rules.values())


def test_a_tree_grammar_applies_a_rule_under_labels_and_brackets_that_it_never_saw(tmp_path):
    """a b is no constituent. It translates as one word, which goes after the rest."""
    pairs = [tree_pair("(VP (VB a) (PP (IN b) (NP c)))", "C AB", [(0, 1), (1, 1), (2, 0)])]
    pairs.append(tree_pair("(NP d)", "D", [(0, 0)]))
    for extraction, expected in ((1, False), (2, True)):
        settings = {"source_format": "tree", "grammar": "tree", "extraction": extraction}
        with Model(trained_model(tmp_path / str(extraction), pairs, **settings)) as model:
            found = model.translate("(S (X a) (Y (Z b) (W d)))").text
        assert (found == "D AB") is expected
