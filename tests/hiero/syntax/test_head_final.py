import random

import pytest
from synthetic.random_trees import random_tree

from hiero.syntax.head_final import head_finalize
from hiero.syntax.head_order import head_final_ranks
from hiero.syntax.penn import format_tree, parse_tree
from hiero.syntax.singulars import singular

BOTH = ("reorder", "lexical")
PAPER = "(S (NP (NN John)) (VP (VBD hit) (NP (DT a) (NN ball))))"
SHE = "(NP (PRP she))"


def finalize(line, steps=BOTH):
    return " ".join(head_finalize(parse_tree(line), steps).words())


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        (BOTH, "John va0 ball va2 hit"),
        (("reorder",), "John a ball hit"),
        (("lexical",), "John va0 hit ball va2"),
        ((), "John hit a ball"),
    ],
)
def test_the_papers_example(steps, expected):
    assert finalize(PAPER, steps) == expected


def test_particles_end_their_phrases_as_in_the_papers_figure_2():
    assert format_tree(head_finalize(parse_tree(PAPER), ("lexical",))) == (
        "(S (NP (NN John) (VA va0)) (VP (VBD hit) (NP (NN ball) (VA va2))))"
    )


CONSTRUCTIONS = {
    "she va0 it va2 read can ?": f"(SQ (MD can) {SHE} (VP (VB read) (NP (PRP it))) (. ?))",
    "she va0 doctor is ?": f"(SQ (VBZ is) {SHE} (NP (DT a) (NN doctor)) (. ?))",
    "Who va0 came ?": "(SBARQ (WHNP (WP Who)) (SQ (VP (VBD came))) (. ?))",
    "what she va0 say did ?": (
        f"(SBARQ (WHNP (WP what)) (SQ (VBD did) {SHE} (VP (VB say))) (. ?))"
    ),
    "door va2 Open !": "(S (VP (VB Open) (NP (DT The) (NN door))) (. !))",
    "she va0 seen been not has": (
        f"(S {SHE} (VP (VBZ has) (RB not) (VP (VBN been) (VP (VBN seen)))))"
    ),
    "she va1 wrote that book va0 sold": (
        f"(S (NP (NP (DT the) (NNS books)) (SBAR (WHNP (WDT that)) (S {SHE} (VP (VBD wrote)))))"
        " (VP (VBD sold)))"
    ),
    "it va1 rains if , she va0 stays .": (
        f"(S (SBAR (IN if) (S (NP (PRP it)) (VP (VBZ rains)))) (, ,) {SHE} (VP (VBZ stays)) (. .))"
    ),
    "she va0 sang and I va0 left": (
        f"(S (S {SHE} (VP (VBD sang))) (CC and) (S (NP (PRP I)) (VP (VBD left))))"
    ),
    "she va0 sang , she va0 n't did ?": (
        f"(SQ (S {SHE} (VP (VBD sang))) (, ,) (VBD did) (RB n't) {SHE} (. ?))"
    ),
    "cat , dog and mouse": ("(NP (NP (NNS cats)) (, ,) (NP (NNS dogs)) (CC and) (NP (NNS mice)))"),
    "tea va2 drank , left": "(VP (VP (VBD drank) (NP (NN tea))) (, ,) (VP (VBD left)))",
    "car va2 buys and sells": "(VP (VBZ buys) (CC and) (VBZ sells) (NP (NNS cars)))",
    "cheap and good is": "(VP (VBZ is) (JJ cheap) (CC and) (JJ good))",
    "Japan of map": "(NP (NP (DT a) (NN map)) (PP (IN of) (NP (NNP Japan))))",
    "me book va2 last night gave": (
        "(VP (VBD gave) (NP (PRP me)) (NP (DT a) (NN book)) (NP (JJ last) (NN night)))"
    ),
    "it va2 up pick": "(VP (VB pick) (PRT (RP up)) (NP (PRP it)))",
    "she va0 it va2 saw .": f"(S {SHE} (VP (VBD saw) (NP (NP (PRP it) (. .)))))",
    "vitamin A": "(NP (NN vitamin) (NN A))",
}


@pytest.mark.parametrize("expected", CONSTRUCTIONS)
def test_constructions(expected):
    assert finalize(CONSTRUCTIONS[expected]) == expected


def test_a_phrase_of_articles_alone_disappears():
    assert head_finalize(parse_tree("(NP (DT the))"), BOTH) is None
    assert finalize("(VP (VB say) (NP (DT the)))") == "say"


@pytest.mark.parametrize(
    "pair",
    [
        "movies movie",
        "Children Child",
        "WOMEN WOMAN",
        "teeth tooth",
        "leaves leaf",
        "people person",
        "criteria criterion",
        "sheep sheep",
        "CDs CD",
        "e-mails e-mail",
        "blorfs blorf",
        "1990s 1990s",
        "猫 猫",
    ],
)
def test_singulars_keep_their_case(pair):
    plural, expected = pair.split(" ")
    assert singular(plural) == expected


def test_reordering_permutes_the_words_and_ranks_say_how():
    rng = random.Random(3)
    for _ in range(500):
        words = [f"w{position}" for position in range(rng.randint(1, 10))]
        phrases = ("S", "SQ", "SBARQ", "SBAR", "NP", "VP", "PP", "ZZ")
        tree = random_tree(rng, words, phrases, ("NN", "VB", "IN", "CC", ",", "RP"))
        reordered = head_finalize(tree, ("reorder",)).words()
        assert sorted(reordered) == words
        assert [reordered[rank] for rank in head_final_ranks(tree)] == words
        assert [w for w in head_finalize(tree, BOTH).words() if w[0] == "w"] == list(reordered)
