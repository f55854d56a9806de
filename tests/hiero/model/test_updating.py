"""An updated model equals one trained from scratch on the pairs that it now has."""

import random
from dataclasses import replace

import pytest
from grammars import as_text, pair, random_pair, trained_model

from hiero import Model
from hiero._native import COMMON_RULES
from hiero.corpus.inputs import TextPair
from hiero.errors import InputError, UnknownPairError
from hiero.model.updating import add_pairs, remove_pairs
from hiero.pipelines.checking import check
from hiero.pipelines.compaction import compact
from hiero.resources import Resources, ignore_progress
from hiero.settings import DecodeOptions

SENTENCES = ["a", "a b c", "e d c b a", "b a a d e c", "f a g b"]
WIDE = DecodeOptions(beam=50)


def behaviour(model):
    rules = sorted(model.base.rules(), key=lambda scored: ascii(scored.rule))
    assert len(rules) == model.stats()["rules"]
    return rules, [model.translate(sentence, nbest=5, explain=True) for sentence in SENTENCES]


def from_scratch(path, pairs, **settings):
    with Model(trained_model(path, pairs, **settings), WIDE) as model:
        return behaviour(model)


def distinct_pairs(rng, count, **options):
    pairs = (random_pair(rng, **options) for _ in range(count))
    return list({(one.source, one.target): one for one in pairs}.values())


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("grammar", ["hierarchical", "normalized-2", "phrase"])
def test_any_sequence_of_adding_removing_and_compacting(tmp_path, grammar, seed):
    rng = random.Random(seed)
    outside = distinct_pairs(rng, 130, longest=5, source_words="aabbcdefg")
    inside = [outside.pop() for _ in range(50)]
    path = trained_model(tmp_path / "model", inside, grammar=grammar)
    # The reader is another connection, whose caches are warm from the step before.
    with Model(path) as writer, Model(path, WIDE) as reader:
        for step, action in enumerate(rng.sample(["add", "remove"] * 3 + ["compact"] * 2, 8)):
            if action == "compact":
                compact(writer.base, Resources())
            elif action == "add":
                weight = rng.choice([1, 1, 3])
                added = [outside.pop(rng.randrange(len(outside))) for _ in range(12)]
                add_pairs(writer.project, map(as_text, added), weight)
                inside += [replace(one, weight=weight) for one in added]
            else:
                removed = [inside.pop(rng.randrange(len(inside))) for _ in range(12)]
                remove_pairs(
                    writer.project, (replace(as_text(one), alignments=()) for one in removed)
                )
                outside += removed
            rng.shuffle(inside)
            assert behaviour(reader) == from_scratch(tmp_path / str(step), inside, grammar=grammar)


def test_rare_rules_of_a_large_side_rise_and_fall(tmp_path):
    def saying(numbers):
        return [pair("a", f"t{number}", "0-0") for number in numbers]

    common, rare = saying(range(COMMON_RULES)), saying(range(100, 2400))
    inside = common * 2 + rare
    with Model(trained_model(tmp_path / "model", inside), WIDE) as model:
        steps = [(rare[-3:] * 2, []), (saying([5000]), []), ([], common[:50] * 2), ([], rare[-3:])]
        for step, (added, removed) in enumerate(steps):
            add_pairs(model.project, map(as_text, added))
            remove_pairs(model.project, map(as_text, removed))
            inside += added
            for one in removed:
                inside.remove(one)
            assert behaviour(model) == from_scratch(tmp_path / str(step), inside)


def test_a_model_can_be_emptied_and_filled_again(tmp_path):
    pairs = distinct_pairs(random.Random(0), 20)
    with Model(trained_model(tmp_path, pairs), WIDE) as model:
        before = behaviour(model)
        remove_pairs(model.project, map(as_text, pairs))
        compact(model.base, Resources())
        assert (model.stats()["rules"], model.translate("a b").text) == (0, "a b")
        add_pairs(model.project, map(as_text, pairs))
        assert behaviour(model) == before


def test_removal_takes_the_copy_with_the_given_alignment(tmp_path):
    straight, crossed = pair("a b", "u v", "0-0 1-1"), pair("a b", "u v", "0-1 1-0")
    with Model(trained_model(tmp_path, [straight, crossed])) as model:
        remove_pairs(model.project, [as_text(straight)])
        assert list(model.base.pairs()) == [crossed]


@pytest.mark.parametrize(
    ("change", "bad", "error", "message"),
    [
        (remove_pairs, TextPair("q", ("r",), (), "f:2"), UnknownPairError, "f:2: this pair is not"),
        (add_pairs, TextPair("q", ("r",), ("0-1",), "f:2"), InputError, "f:2: .*out of range"),
    ],
)
def test_a_bad_pair_in_the_middle_changes_nothing(tmp_path, change, bad, error, message):
    # The pairs fill more than one batch, so some are written before the failure.
    pairs = [pair("a b c d e " * 9 + "a", "u v w x y " * 9 + "u", "0-0 1-1")] * 120
    with Model(trained_model(tmp_path, pairs, grammar="phrase"), WIDE) as model:
        before = behaviour(model), model.stats()["pairs"]
        with pytest.raises(error, match=message):
            change(model.project, [*map(as_text, pairs[1:]), bad, as_text(pairs[0])])
        assert (behaviour(model), model.stats()["pairs"]) == before


def test_a_heavy_pair_outvotes_many_and_can_be_taken_back(tmp_path):
    with Model(trained_model(tmp_path, [pair("a", "u", "0-0")] * 100)) as model:
        correction = [as_text(pair("a", "v", "0-0"))]
        add_pairs(model.project, correction, weight=10_000)
        assert model.translate("a").text == "v"
        remove_pairs(model.project, correction)
        assert model.translate("a").text == "u"


@pytest.mark.parametrize("pruning", [{"min_count": 2}, {"max_rules_per_source": 2}])
def test_a_pruned_model_takes_updates_and_a_rebuild_prunes_again(model_path, tmp_path, pruning):
    pairs = distinct_pairs(random.Random(4), 80)
    whole = from_scratch(tmp_path / "whole", pairs[20:])
    expected = from_scratch(tmp_path / "expected", pairs[20:], **pruning)
    assert 0 < len(expected[0]) < len(whole[0])
    path = trained_model(tmp_path / "pruned", pairs[:60], **pruning)
    (model_path / "aligner").rename(path / "aligner")
    with Model(path, WIDE) as model:
        add_pairs(model.project, map(as_text, pairs[60:]))
        remove_pairs(model.project, map(as_text, pairs[:20]))
        check(model.project, ignore_progress)
        before = behaviour(model)
        compact(model.base, Resources())
        assert behaviour(model) == before
        compact(model.base, Resources(), full=True)
        assert behaviour(model) == expected
