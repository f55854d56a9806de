"""Rule extraction, against rule sets written out whole and against a plain extractor."""

import math
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise, product

import pytest
from grammars import pair, random_pair, spelled, trained_model

from hiero import Model
from hiero.grammar.rule import Rule


def stored(path, pairs, **settings):
    with Model(trained_model(path, pairs, extraction=1, **settings)) as model:
        return {spelled(scored.rule): scored for scored in model.base.rules()}


SWAP = pair("a b c", "u w v", "0-0 1-2 2-1")
SWAP_PHRASES = {"a -> u", "b -> v", "c -> w", "b c -> w v", "a b c -> u w v"}
SWAP_NORMALIZED = {
    "[X,1] c -> w [X,1]",
    "a [X,1] -> u [X,1]",
    "a [X,1] c -> u w [X,1]",
}
SWAP_OTHERS = {
    "b [X,1] -> [X,1] v",
    "a b [X,1] -> u [X,1] v",
    "[X,1] b c -> [X,1] w v",
    "[X,1] b [X,2] -> [X,1] [X,2] v",
}


@pytest.mark.parametrize(
    ("grammar", "expected"),
    [
        ("phrase", SWAP_PHRASES),
        ("normalized-2", SWAP_PHRASES | SWAP_NORMALIZED),
        ("hierarchical", SWAP_PHRASES | SWAP_NORMALIZED | SWAP_OTHERS),
    ],
)
def test_the_whole_rule_set_of_a_swap(tmp_path, grammar, expected):
    assert set(stored(tmp_path, [SWAP], grammar=grammar)) == expected


def test_unaligned_words_join_the_phrases_beside_them(tmp_path):
    rules = stored(tmp_path, [pair("a x b", "u v", "0-0 2-1")], grammar="normalized-2")
    assert set(rules) == {
        *("a -> u", "a x -> u", "b -> v", "x b -> v", "a x b -> u v"),
        *("a [X,1] -> u [X,1]", "a x [X,1] -> u [X,1]"),
    }


def test_only_normalized_3_has_three_gaps(tmp_path):
    three = pair("a b c d e", "u v x y z", "1-0 3-1 0-4 2-2 4-3")
    widest = "[X,1] b [X,2] d [X,3] -> u v [X,2] [X,3] [X,1]"
    assert widest in stored(tmp_path / "3", [three], grammar="normalized-3")
    assert widest not in stored(tmp_path / "2", [three], grammar="normalized-2")


def test_a_phrase_shares_one_count_among_its_rules(tmp_path):
    rules = stored(tmp_path, [SWAP], grammar="normalized-2")
    assert rules["a -> u"].count == 1
    assert rules["b c -> w v"].count == rules["[X,1] c -> w [X,1]"].count == 0.5
    assert rules["a b c -> u w v"].count == rules["a [X,1] -> u [X,1]"].count == 1 / 3


def test_the_four_probabilities(tmp_path):
    pairs = [pair("a b", "u v", "0-0 1-1"), pair("a", "w", "0-0"), pair("c b", "u", "0-0")]
    features = stored(tmp_path, pairs, grammar="phrase")
    expected = {
        "a -> u": (1 / 3, 1 / 2, 1 / 2, 1 / 2),
        "a b -> u v": (1, 1 / 2 * 1, 1, 1 / 2 * 1 / 2),
        "c b -> u": (1 / 3, 1 / 2 * 1, 1, 1),
    }
    names = ("p_source_given_target", "lex_source_given_target")
    names += ("p_target_given_source", "lex_target_given_source")
    for text, values in expected.items():
        assert [math.exp(features[text].features[name]) for name in names] == pytest.approx(values)


@pytest.mark.parametrize(("grammar", "chance"), [("phrase", 2 / 8), ("hierarchical", 6 / 8)])
def test_a_lexical_weight_is_the_best_alignments_but_a_phrases_the_commonest(
    tmp_path, grammar, chance
):
    crossed, straight = pair("a b", "u v", "0-1 1-0"), pair("a b", "u v", "0-0 1-1")
    words = [pair("a", "u", "0-0"), pair("b", "v", "0-0")] * 5
    found = stored(tmp_path, [crossed, crossed, straight, *words], grammar=grammar)["a b -> u v"]
    assert math.exp(found.features["lex_target_given_source"]) == pytest.approx(chance**2)


def test_insertions_and_deletions_count_words_that_nothing_accounts_for(tmp_path):
    usual = [pair("a", "u", "0-0"), pair("b", "v", "0-0")] * 200
    rules = stored(tmp_path, [*usual, pair("a", "v", "0-0")])
    assert (rules["a -> v"].features["insertions"], rules["a -> v"].features["deletions"]) == (1, 1)
    assert not {"insertions", "deletions"} & set(rules["a -> u"].features)


def test_several_alignments_share_a_pairs_count(tmp_path):
    rules = stored(tmp_path, [pair("a b", "u v", "0-0 1-1", "0-1 1-0")], grammar="phrase")
    counts = {text: scored.count for text, scored in rules.items()}
    assert counts == {"a b -> u v": 1} | dict.fromkeys(
        ["a -> u", "a -> v", "b -> u", "b -> v"], 0.5
    )


def phrases_of(aligned):
    def spans(words):
        return [range(*ends) for ends in combinations(range(len(words) + 1), 2)]

    for source, target in product(spans(aligned.source), spans(aligned.target)):
        inside = [(i in source, j in target) for i, j in aligned.alignments[0]]
        if (True, True) in inside and all(a == b for a, b in inside):
            yield source, target


def cut(words, span, holes):
    gaps = {hole.start: number for number, hole in enumerate(holes)}
    kept = [at for at in span if at in gaps or not any(at in hole for hole in holes)]
    return tuple(gaps.get(at, words[at]) for at in kept)


def plain_rules(aligned, grammar, longest):
    links = aligned.alignments[0]
    sources, targets = {i for i, _ in links}, {j for _, j in links}
    phrases = list(phrases_of(aligned))
    for source, target in phrases:
        inner = [(s, t) for s, t in phrases if {*s} <= {*source} and {*t} <= {*target}]
        if grammar == "hierarchical":
            inner = [
                (s, t) for s, t in inner if {s[0], s[-1]} <= sources and {t[0], t[-1]} <= targets
            ]
        found = []
        for gaps in range({"phrase": 1, "normalized-3": 4}.get(grammar, 3)):
            for holes in combinations(inner, gaps):
                left, right = [s for s, _ in holes], [t for _, t in holes]
                if any(a.stop >= b.start for a, b in pairwise(left)):
                    continue
                if any({*a} & {*b} for a, b in combinations(right, 2)):
                    continue
                one = Rule(cut(aligned.source, source, left), cut(aligned.target, target, right))
                is_gap = [isinstance(symbol, int) for symbol in one.target]
                if (
                    (len(one.source) <= 5 if gaps else max(len(source), len(target)) <= longest)
                    and (sources & {*source}).difference(*left)
                    and (grammar == "hierarchical" or is_gap == sorted(is_gap))
                ):
                    found.append(spelled(one))
        yield from ((text, Fraction(1, len(found))) for text in found)


@pytest.mark.parametrize("grammar", ["phrase", "normalized-2", "normalized-3", "hierarchical"])
def test_random_pairs_give_a_plain_extractors_rules_and_counts(tmp_path, grammar):
    rng = random.Random(grammar)
    pairs = [random_pair(rng) for _ in range(60)]
    expected = Counter()
    for aligned in pairs:
        for text, share in plain_rules(aligned, grammar, longest=4):
            expected[text] += share
    rules = stored(tmp_path, pairs, grammar=grammar, max_phrase_length=4)
    counts = {text: scored.count for text, scored in rules.items()}
    assert counts == pytest.approx({text: float(n) for text, n in expected.items()}, rel=1e-4)
