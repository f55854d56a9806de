"""Models that take trees are updated as exactly as the others."""

import random

import pytest
from nbest_lists import words_of
from tree_models import random_pairs, tree_model

from hiero import Model
from hiero.corpus.inputs import TextPair
from hiero.model.updating import add_pairs, remove_pairs
from hiero.pairs import format_links
from hiero.pipelines.compaction import compact
from hiero.resources import Resources

SYSTEMS = {
    "tree": {"grammar": "tree", "hf_feature": True},
    "subtree": {"grammar": "phrase", "reordering": "subtree"},
}


def as_text(pairs):
    return [
        TextPair(p.tree, (" ".join(p.target),), (format_links(p.alignments[0]),)) for p in pairs
    ]


def behaviour(model, pairs):
    rules = {(scored.rule.source, scored.rule.target): scored for scored in model.base.rules()}
    lists = [model.project.search(pair.tree, 3) for pair in pairs]
    return rules, [(list(words_of(found)), found.feature_matrix().tolist()) for found in lists]


@pytest.mark.parametrize("system", SYSTEMS)
def test_adding_and_removing_equal_training(tmp_path, system):
    pairs = random_pairs(random.Random(1), 260, phrases=("S", "VP"), tags=("VB",))
    # The pairs are distinct, since removal takes out the last copy of a pair, whatever its tree.
    pairs = list({(pair.source, pair.target): pair for pair in pairs}.values())
    first, second, probes = pairs[:60], pairs[60:], pairs[::25]
    with (
        tree_model(tmp_path / "all", pairs, **SYSTEMS[system]) as whole,
        tree_model(tmp_path / "first", first, pairs, **SYSTEMS[system]) as model,
    ):
        before, after = behaviour(model, probes), behaviour(whole, probes)
        assert before[1] != after[1]
        add_pairs(model.project, as_text(second))
        assert behaviour(model, probes) == after
        compact(model.base, Resources())
        assert behaviour(model, probes) == after
        remove_pairs(model.project, as_text(second))
        assert behaviour(model, probes) == before


@pytest.mark.parametrize("system", SYSTEMS)
def test_a_taught_tree_serves_other_trees_until_it_is_forgotten(tmp_path, system):
    pairs = random_pairs(random.Random(2), 20)
    taught, other = "(VP (VB feed) (NP (NN capybara)))", "(S (NN capybara))"
    with tree_model(tmp_path, pairs, **SYSTEMS[system]) as engine, Model(tmp_path) as model:
        before = behaviour(engine, pairs[:5])
        model.learn(taught, "kapibara yashinau", alignment="0-1 1-0")
        assert model.translate(taught).text == "kapibara yashinau"
        assert model.translate(f"(ROOT {taught})").text == "kapibara yashinau"
        assert model.translate(other).text == "kapibara"
        model.forget(taught, "kapibara yashinau")
        assert model.translate(other).text == "capybara"
        assert behaviour(engine, pairs[:5]) == before
