"""The value of every feature in a translation, worked out from its definition.

A new feature needs one `Case`. The models, and the counts that the values come from, are in
`tiny_models`.
"""

from collections.abc import Callable, Mapping
from functools import cache
from math import exp, log
from typing import NamedTuple

import pytest
import tiny_models as tiny
from nbest_lists import words_of
from neural_models import write_tiny_model
from projects import succeed

from hiero import Model
from hiero._native import FEATURES
from hiero.grammar.defaults import NEURAL_WEIGHTS
from hiero.scorers.neural.opinion import SecondOpinion
from hiero.scorers.registry import SCORERS
from hiero.search.examples import Example
from hiero.settings import DecodeOptions

FEWEST_RULES = {"rules": -1.0}
MOST_RULES = {"rules": 1.0}
NO_GAPS = {"one_gap": -1.0, "more_gaps": -1.0}
MATCHED = {"match_lm": 1.0}
ORDERED = {"order_near": 1.0}
JOINT = {"joint_words": 1.0}
REVERSED = {"reverse_words": 1.0}
RESCORED = {"rescorer": 1.0}


class Case(NamedTuple):
    feature: str
    model: Callable
    source: str
    target: str
    value: float
    weights: Mapping[str, float] = FEWEST_RULES
    """These weights choose among the derivations of `target`."""


def orientation(seen, usual=0.15):
    """An orientation's log probability, for a side's only rule, which had it `seen` times in 7."""
    of_side = (seen + usual) / (7 + 1)
    return log((seen + 2 * of_side) / (7 + 2))


def monotone(seen):
    return orientation(seen, usual=0.55)


def gain_of_a_b_d(count):
    """The gain over a model that gives every word 0.1, if A B C </s> counts `count` times."""

    def interpolated(is_unigram, orders_seen, orders_missed):
        probability = (count * is_unigram + 4 * 10 * 0.1) / (4 * count + 4 * 10)
        for seen in [True] * orders_seen + [False] * orders_missed:
            probability = (count * seen + 3 * probability) / (count + 3)
        return probability

    words = [(True, 1, 0), (True, 2, 0), (False, 0, 3), (True, 0, 0)]
    return sum(log(interpolated(*word) / 0.1) for word in words)


ONE_RULE = "a b c", "U V W X"
BRACKETED = "(S (NP (X a) (X b)) (VP (X c) (X d)))"
UNSEEN_LABELS = "(Z (Z a) (Z (Z b) (Z (Z c) (Z d))))"
SEARCHES = tiny.with_context, tiny.blocks_with_context, tiny.normalized_with_context

CASES = [
    # Counts.
    Case("p_source_given_target", tiny.counted, "a b", "A B", log(2 / 5)),
    Case("p_target_given_source", tiny.counted, "a b", "A B", log(2 / 3)),
    Case("p_target_given_source", tiny.counted, "b a b", "Y A B", log(1 / 7 * 2 / 3)),
    Case("frequency", tiny.counted, "a b", "A B", log(2)),
    Case("rarity", tiny.counted, "a b", "A B", 1 / 2),
    Case("source_rarity", tiny.counted, "a b", "A B", 1 / (1 + 3)),
    Case("target_rarity", tiny.counted, "a b", "A B", 1 / (1 + 5)),
    # A rule that got a third of each count was still seen twice.
    Case("frequency", tiny.counted_with_gaps, "a b", "A B", log(2)),
    Case("rarity", tiny.counted_with_gaps, "a b", "A B", 1 / 2),
    Case("source_rarity", tiny.counted_with_gaps, "a b", "A B", 1 / (1 + 3 / 3)),
    Case("target_rarity", tiny.counted_with_gaps, "a b", "A B", 1 / (1 + 5 / 3)),
    # A factor for each word: the mean over its links, or the null word's if it has none.
    Case("lex_source_given_target", tiny.counted, "a b", "A B", log(2 / 5 * 6 / 8)),
    Case("lex_target_given_source", tiny.counted, "a b", "A B", log(2 / 3 * 6 / 7)),
    Case("lex_source_given_target", tiny.linked, *ONE_RULE, log(1 / 2 * (1 / 2 + 1 / 4) / 2 / 3)),
    Case("lex_target_given_source", tiny.linked, *ONE_RULE, log((1 / 4 + 1 / 2) / 2 / 2**3)),
    # The likeliest partners of a, b and c are V, U and W; those of U, V, W and X are b, a, c, null.
    Case("best_source_given_target", tiny.linked, *ONE_RULE, log(3 / 4 * 1 / 2 * 1 / 2)),
    Case("best_target_given_source", tiny.linked, *ONE_RULE, log(1 / 2 * 3 / 4 * 1 / 2 * 1 / 2)),
    Case("unaligned_source", tiny.linked, *ONE_RULE, 1),
    Case("unaligned_target", tiny.linked, *ONE_RULE, 2),
    # The word probabilities are just above and just below the threshold of 0.01.
    Case("insertions", tiny.unlikely, "a", "X Y", 2),
    Case("insertions", tiny.unlikely, "b", "X Y", 0),
    Case("insertions", tiny.unlikely, "x y", "A", 0),
    Case("deletions", tiny.unlikely, "x y", "A", 2),
    Case("deletions", tiny.unlikely, "x y", "B", 0),
    Case("deletions", tiny.unlikely, "a", "X Y", 0),
    # The same, but a word anywhere in the sentence will do. No word accounts for an unknown one.
    Case("sentence_insertions", tiny.unlikely_in_the_sentence, "a", "X Y", 2),
    Case("sentence_insertions", tiny.unlikely_in_the_sentence, "a b", "X Y B", 0),
    Case("sentence_insertions", tiny.unlikely_in_the_sentence, "a ?", "A ?", 1),
    Case("sentence_deletions", tiny.unlikely_in_the_sentence, "x y", "A", 2),
    Case("sentence_deletions", tiny.unlikely_in_the_sentence, "x y b", "A B", 0),
    Case("sentence_deletions", tiny.unlikely_in_the_sentence, "a ?", "A ?", 1),
    # Shapes: ne X pas -> X NOT, X ka -> ( X ), X to Y -> < X & Y > and X de Y -> < Y OF X >.
    Case("one_gap", tiny.gapped, "ne c ka pas", "( C ) NOT", 2),
    Case("one_gap", tiny.gapped, "c to d", "< C & D >", 0),
    Case("more_gaps", tiny.gapped, "c to d ka", "< C & ( D ) >", 1),
    Case("swapped_gaps", tiny.gapped, "c de d", "< D OF C >", 1),
    Case("swapped_gaps", tiny.gapped, "c to d", "< C & D >", 0),
    Case("edge_gaps", tiny.gapped, "ne c ka pas to d", "< ( C ) NOT & D >", 0 + 1 + 2),
    Case("gap_first", tiny.gapped, "ne c ka pas", "( C ) NOT", 1),
    Case("gap_first", tiny.gapped, "c ka", "( C )", 0),
    # Lengths. The rules are f g, a, and one that passes each ? through.
    Case("words", tiny.normalized, "f g a ? ?", "F G A ? ?", 5),
    Case("rules", tiny.normalized, "f g a ? ?", "F G A ? ?", 4),
    Case("unknown", tiny.normalized, "f g a ? ?", "F G A ? ?", 2),
    Case("joints", tiny.compounds, "a", "A @+@ B @+@ C @-@ D", 2),
    Case("hyphens", tiny.compounds, "a", "A @+@ B @+@ C @-@ D", 1),
    # Faults of meaning.
    Case("negations", tiny.unfaithful, "not a", "A", 1),
    Case("negations", tiny.unfaithful, "not a", "NOT A", 0),
    Case("negations", tiny.unfaithful, "not b", "NONE", 0),
    Case("implied_negations", tiny.unfaithful, "not b", "NONE", 1),
    Case("dropped_words", tiny.unfaithful, "cccc a", "A", 1),
    Case("dropped_words", tiny.unfaithful, "cccc a", "CCCC A", 0),
    Case("added_words", tiny.unfaithful, "b", "B CCCC", 1),
    Case("added_words", tiny.unfaithful, "cccc b", "CCCC B", 0),
    Case("sentence", tiny.foreign, "a b c", "A B C", 1),
    # In B A C, b jumps right, a swaps and c jumps right. In C A B, c jumps right, a jumps left
    # and b follows. The last phrase has no next.
    Case("previous_monotone", tiny.phrases, "a b c", "C A B", monotone(4 + 1)),
    Case("previous_swap", tiny.phrases, "a b c", "B A C", orientation(2)),
    Case("previous_right", tiny.phrases, "a b c", "B A C", orientation(2) + orientation(2 + 1)),
    Case("previous_left", tiny.phrases, "a b c", "C A B", orientation(1)),
    Case("next_monotone", tiny.phrases, "a b c", "A B C", monotone(4 + 1) + monotone(4)),
    Case("next_swap", tiny.phrases, "a b c", "C B A", orientation(0) + orientation(2)),
    Case("next_right", tiny.phrases, "a b c", "B A C", orientation(2)),
    Case("next_left", tiny.phrases, "a b c", "C A B", orientation(1)),
    Case("distortion", tiny.phrases, "a b c", "C A B", 2 + 3 + 0),
    # A normalized grammar with orientations scores the same orders as phrases do.
    Case("previous_swap", tiny.oriented, "a b c", "B A C", orientation(2), NO_GAPS),
    Case("next_left", tiny.oriented, "a b c", "C A B", orientation(1), NO_GAPS),
    Case("distortion", tiny.oriented, "a b c", "C A B", 2 + 3 + 0, NO_GAPS),
    # Between blocks, c follows B A directly, and only b lies between c and a.
    Case("previous_monotone", tiny.blocks, "a b c", "B A C", monotone(4 + 2), NO_GAPS),
    Case("distortion", tiny.blocks, "a b c", "C A B", 2 + 1 + 0, NO_GAPS),
    Case("jumps", tiny.blocks, "a b c", "C A B", 2, NO_GAPS),
    Case("jumps", tiny.blocks, "a b c", "C B A", 1, NO_GAPS),
    Case("swaps", tiny.blocks, "a b c", "C B A", 2, NO_GAPS),
    Case("swaps", tiny.blocks, "a b c", "A C B", 1, NO_GAPS),
    # Watanabe et al. (2006). The rules are X c Y -> C X Y, f g X -> F G X, b and d. To reach d, the
    # search backtracks over two rules and the three words f g b.
    Case("phrase_rules", tiny.normalized, "f g b c d", "C F G B D", 2),
    Case("reordering_phrase_rules", tiny.normalized, "f g b c d", "C F G B D", 1),
    Case("height", tiny.normalized, "f g b c d", "C F G B D", 2),
    Case("width", tiny.normalized, "f g b c d", "C F G B D", 3),
    # Hashimoto et al. (2009): S, NP and VP in turn. An order never seen has half a count.
    Case("subtree", tiny.subtrees, BRACKETED, "A B c d", log(0.8 * 0.4 * 10 / 10.5), MOST_RULES),
    Case("subtree", tiny.subtrees, BRACKETED, "d c B A", log(0.2 * 0.6 * 0.5 / 10.5), MOST_RULES),
    # Inside the phrase a b, NP gets its likelier order.
    Case("subtree", tiny.subtrees, BRACKETED, "A B c d", log(0.8 * 0.6 * 10 / 10.5)),
    # Hatakoshi et al. (2014).
    Case("head_final", tiny.trees, "(VP (VB a) (NP b))", "B A", 1, {"head_final": 1.0}),
    Case("head_final", tiny.trees, "(VP (VB c) (NP d))", "C D", 0),
    # No rule has these labels, so all three nodes are glued, and the upper two swapped.
    Case("glue", tiny.labelled_trees, UNSEEN_LABELS, "C D B A", 3, MOST_RULES),
    Case("swapped_glue", tiny.labelled_trees, UNSEEN_LABELS, "C D B A", 2, MOST_RULES),
    Case("glue", tiny.foreign, "a b c", "A B C", 2, {}),
    # <s> A and A B are listed, C backs off from B to <unk>, and then comes </s>.
    Case("lm", tiny.with_context, "a b c", "A B C", log(10) * (-0.25 - 0.375 - 0.125 - 3 - 1)),
    Case("lm_unknown", tiny.with_context, "a b c ?", "A B C ?", 2),
    # <s> 1 is listed, 1 1 backs off, 1 2 is listed, and then comes </s>.
    Case("class_lm", tiny.with_context, "a b c", "A B C", log(10) * (-0.125 - 0.75 - 0.75 - 1)),
    # Against the odds: the neighbours a b and c d are turned, a c are not, and a d are.
    *(Case("order_near", model, "a b c d", "D B A C", -1.5 * 2, ORDERED) for model in SEARCHES),
    *(Case("order_far", model, "a b c d", "D B A C", -0.25 - 0.625, ORDERED) for model in SEARCHES),
    *(Case("joint_words", model, "a b c", "B A C", -2 - 1 - 3, JOINT) for model in SEARCHES),
    # Two words and the end each have a link, to the next of three places; or never to the next.
    *(
        Case("joint_links", model, "a b", "A B", log((4 / 5 * 3 / 5) ** 3), JOINT)
        for model in SEARCHES
    ),
    Case("joint_links", tiny.with_context, "a b", "B A", log((4 / 5 * 1 / 5) ** 3), JOINT),
    *(Case("joint_dropped", model, "a b", "A B", log(0.9 * 0.9), JOINT) for model in SEARCHES),
    *(Case("channel", model, "a a b c", "A A B C", -7, {"channel": 1.0}) for model in SEARCHES),
    # Each word adds 2 to reverse_words, and 1 to reverse_links.
    Case("reverse_words", tiny.with_context, "a b c", "A B C", -2 - 1 - 3 + 3 * 2, REVERSED),
    Case("reverse_words", tiny.with_context, "a b", "A B", -2 - 1 + 2 * 2, REVERSED),
    Case("reverse_links", tiny.with_context, "a b", "A B", log((4 / 5 * 3 / 5) ** 3) + 2, REVERSED),
    Case("other_forms", tiny.inflected, "a a", "CAT CATS", 1, {"other_forms": -1.0}),
    # a b d is 2/3 like the stored a b c. They share two words, and its n-grams count 8 * (2/3)^4.
    Case("match_rules", tiny.one_pair, "a b d", "A B d", 2, {"match_rules": 1.0}),
    Case("match_words", tiny.one_pair, "a b d", "A B d", 2 * (2 / 3) ** 2, {"match_words": 1.0}),
    Case("match_template", tiny.one_pair, "a b d", "A B d", (2 / 3) ** 2, {"match_template": 1.0}),
    Case("match_lm", tiny.one_pair, "a b d", "A B d", gain_of_a_b_d(8 * (2 / 3) ** 4), MATCHED),
    # The same pair as a lesson, whose n-grams count 1 + 4 * (2/3)^2.
    Case("lesson_rules", tiny.one_lesson, "a b d", "A B d", 2, {"lesson_rules": 1.0}),
    Case(
        "lesson_match", tiny.one_lesson, "a b d", "A B d", 2 * (2 / 3) ** 2, {"lesson_match": 1.0}
    ),
    Case("lesson_lm", tiny.one_lesson, "a b d", "A B d", gain_of_a_b_d(1 + 4 * (2 / 3) ** 2)),
    # The later lesson counts 1, and the earlier 0.6.
    Case("lesson_words", tiny.two_lessons, "a", "2", 1 / 1.6, {"lesson_words": 1.0}),
    Case("lesson_words", tiny.two_lessons, "a", "1", 0.6 / 1.6, {"lesson_words": 1.0}),
    Case("lesson_rarity", tiny.two_lessons, "a", "2", 1, {"lesson_rules": 1.0}),
    # One of the two lessons with "a" links it to "2", and each word has one more assumed sighting.
    Case("lesson_links", tiny.two_lessons, "a", "2", 1 / 3, {"lesson_links": 1.0}),
    # The two lessons count 1.5 and 0.9, and the stored rules count 1.
    Case(
        "lesson_gain",
        tiny.two_lessons,
        "a",
        "2",
        log((1.5 + 1 / 3) / 3.4 * 3),
        {"lesson_rules": 1.0},
    ),
    Case("rescorer", tiny.with_context, "a b c", "A B C", log(0.3 * 0.4 * 0.1 * 0.2), RESCORED),
    Case("rescorer_words", tiny.with_context, "a b c", "A B C", 3, RESCORED),
]


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    return cache(lambda model: model(tmp_path_factory.mktemp(model.__name__) / "model"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.feature}-{case.model.__name__}")
def test_the_value(build, case):
    with Model(build(case.model), DecodeOptions(beam=1000)) as model:
        found = model.project.search(case.source, 1000, weights=case.weights, rescore=True)
    row = found.feature_matrix()[words_of(found).index(tuple(case.target.split(" ")))]
    error = 3e-3 if case.feature.startswith(("joint", "reverse")) else 1e-5  # Networks are rounded.
    assert row[found.feature_names.index(case.feature)] == pytest.approx(case.value, abs=error)


def test_every_feature_has_a_case_in_which_it_is_not_zero():
    features = {*FEATURES, *(name for scorer in SCORERS for name in scorer.features)}
    features -= NEURAL_WEIGHTS.keys()  # The next test has these.
    assert features - {case.feature for case in CASES if case.value} == set()


def test_the_values_of_a_neural_model(tmp_path, monkeypatch):
    """It proposes A B C, whose n-grams count 3. Of its six tokens, B has a logit of 3 and the end
    has 2."""
    path = tiny.one_pair(tmp_path / "model")
    succeed("attach", path, write_tiny_model(tmp_path / "neural", ["A B d"], ["B"]))
    proposal = Example(tuple("abd"), tuple("ABC"), ((0, 0), (1, 1)), 1, False, 0, True)
    monkeypatch.setattr(SecondOpinion, "proposals", lambda self, source: [proposal])
    monkeypatch.setattr(SecondOpinion, "contenders", 1000)
    with Model(path, DecodeOptions(beam=1000)) as model:
        weights = {"neural": 1e-3, "neural_rules": 1}
        found = model.project.search("a b d", 1000, weights=weights, rescore=True)
    row = found.feature_matrix()[words_of(found).index(tuple("ABd"))]
    values = dict(zip(found.feature_names, row, strict=True))
    assert {name: values[name] for name in NEURAL_WEIGHTS} == pytest.approx(
        {
            "neural": 3 + 2 - 4 * log(exp(3) + exp(2) + 4),
            "neural_tokens": 4,
            "neural_rules": 2,
            "neural_words": 2,
            "neural_lm": gain_of_a_b_d(3),
        },
        abs=1e-5,
    )
