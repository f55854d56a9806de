import random
from collections import Counter

from synthetic.random_trees import random_links, random_tree

from hiero.corpus.links import parse_links
from hiero.grammar.extraction.tree_rules import extract_tree_rules
from hiero.settings import ModelSettings
from hiero.syntax.head_final import head_finalize
from hiero.syntax.penn import parse_tree

HIT = "(VP (VBD hit) (NP it))"


def spell(symbols):
    """Brackets for a source side in preorder."""
    symbol = next(symbols)
    if " " not in symbol:
        return symbol
    label, children = symbol.split(" ")
    inside = " ".join(spell(symbols) for _ in range(int(children)))
    return f"{label}({inside})" if inside else f"{label}:"


def extract(tree, target, links, **settings):
    tree = parse_tree(tree) if isinstance(tree, str) else tree
    words = target.split(" ")
    links = parse_links(links, len(tree.words()), len(words))
    for rule, share, flag in extract_tree_rules(tree, words, links, ModelSettings(**settings)):
        source = spell(iter(rule.source)) if " " in rule.source[0] else " ".join(rule.source)
        yield f"{source} -> {' '.join(map(str, rule.target))}".rstrip(), share, flag


def counts(*pair, **settings):
    total = Counter()
    for rule, share, _ in extract(*pair, **settings):
        total[rule] += share
    return total


def flagged(*pair, **settings):
    return {rule for rule, _, flag in extract(*pair, **settings) if flag}


def test_minimal_and_composed_rules():
    assert counts(HIT, "sore utta", "0-1 1-0") == {
        "VBD(hit) -> utta": 1,
        "NP(it) -> sore": 1,
        "VP(VBD: NP:) -> 1 0": 1,
        "VP(VBD(hit) NP:) -> 0 utta": 1,
        "VP(VBD: NP(it)) -> sore 0": 1,
        "VP(VBD(hit) NP(it)) -> sore utta": 1,
        "hit -> utta": 1,
        "it -> sore": 1,
        "hit it -> sore utta": 1,
    }


def test_an_unaligned_target_word_goes_to_the_top_and_to_its_neighbours():
    assert counts(HIT, "sore wo utta", "0-2 1-0") == {
        "VBD(hit) -> utta": 0.5,
        "VBD(hit) -> wo utta": 0.5,
        "NP(it) -> sore": 0.5,
        "NP(it) -> sore wo": 0.5,
        "VP(VBD: NP:) -> 1 wo 0": 1,
        "VP(VBD(hit) NP:) -> 0 wo utta": 1,
        "VP(VBD: NP(it)) -> sore wo 0": 1,
        "VP(VBD(hit) NP(it)) -> sore wo utta": 1,
        "hit -> utta": 0.5,
        "hit -> wo utta": 0.5,
        "it -> sore": 0.5,
        "it -> sore wo": 0.5,
        "hit it -> sore wo utta": 1,
    }


def test_an_unaligned_source_word_stays_in_its_parent_and_can_be_deleted():
    assert set(counts("(NP (DT a) (NN ball))", "tama", "1-0")) == {
        "NN(ball) -> tama",
        "NP(DT(a) NN:) -> 0",
        "NP(DT(a) NN(ball)) -> tama",
        "DT(a) ->",
        "ball -> tama",
        "a ball -> tama",
        "a ->",
    }


def test_a_node_whose_span_holds_outside_links_is_never_cut():
    tree = "(VP (RB not) (VB go))"
    assert set(counts(tree, "ne va pas", "0-0 0-2 1-1")) == {
        "VB(go) -> va",
        "VP(RB(not) VB:) -> ne 0 pas",
        "VP(RB(not) VB(go)) -> ne va pas",
        "go -> va",
        "not go -> ne va pas",
    }


def test_a_pair_without_links_gives_no_rules():
    assert not counts(HIT, "sore utta", "")


def test_the_hf_feature_marks_head_final_rules_of_two_symbols_or_more():
    assert flagged(HIT, "sore utta", "0-1 1-0", hf_feature=True) == {
        "VP(VBD: NP:) -> 1 0",
        "VP(VBD(hit) NP:) -> 0 utta",
        "VP(VBD: NP(it)) -> sore 0",
        "VP(VBD(hit) NP(it)) -> sore utta",
        "hit it -> sore utta",
    }
    assert not flagged(HIT, "utta sore", "0-0 1-1", hf_feature=True)
    assert not flagged(HIT, "sore utta", "0-1 1-0")


def test_a_reordered_tree_is_not_reordered_again_for_the_hf_feature():
    tree = head_finalize(parse_tree("(NP (NP map) (NP (NP Japan) (PP of)))"), ("reorder",))
    assert tree.words() == ("of", "Japan", "map")
    settings = {"hf_feature": True, "head_final": ("reorder",)}
    assert "NP(NP: NP:) -> 0 1" in flagged(tree, "a b c", "0-0 1-1 2-2", **settings)
    assert not flagged(tree, "a b c", "0-2 1-1 2-0", **settings)


def test_rules_keep_exactly_the_links_of_their_words():
    rng = random.Random(6)
    seen = 0
    for _ in range(300):
        source = [f"s{position}" for position in range(rng.randint(1, 7))]
        target = [f"t{position}" for position in range(rng.randint(1, 7))]
        links = random_links(rng, len(source), len(target))
        linked = {(source[i], target[j]) for i, j in links}
        tree = random_tree(rng, source)
        for rule, share, _ in extract_tree_rules(tree, target, links, ModelSettings()):
            seen += 1
            touching = {(s, t) for s, t in linked if s in rule.source or t in rule.target}
            assert {(rule.source[i], rule.target[j]) for i, j in rule.links} == touching
            assert list(rule.links) == sorted(set(rule.links))
            gaps = [symbol for symbol in rule.target if isinstance(symbol, int)]
            assert sorted(gaps) == list(range(sum(s.endswith(" 0") for s in rule.source)))
            assert 0 < share <= 1
    assert seen > 3000
