import math
from collections import Counter

import numpy as np
import pytest

from hiero.grammar.rule import Rule
from hiero.lm.estimating.estimation import estimate
from hiero.lm.guarded import NgramModel
from hiero.lm.loading import load
from hiero.lm.words import lm_word
from hiero.resources import Resources
from hiero.scorers.reranking.candidates import Candidates
from hiero.scorers.reranking.scores import model1_scores, ngram_scores
from hiero.scorers.reranking.sparse import rules_and_shapes, word_pairs
from hiero.search.results import Derivation, Step

TRANSLATIONS = [("a", "b", "c", "a", "b"), (), ("c", "<s>", "new"), ("b",)]


def counted(occurrences, row):
    return Counter(occurrences.names[at] for at in occurrences.columns[occurrences.rows == row])


def test_word_pairs_of_the_papers_figure():
    source = ("jyuusho", "wo", "koko", "ni", "kai", "tekudasai")
    partners = ("address", "down", "here", "here", "write", "write")
    candidates = Candidates.of([("Please", "write", "down", "your", "address", "here"), ()])
    backward = np.full((7, 7), 0.01)
    for position, word in enumerate(partners, 1):
        backward[position, 1 + candidates.vocabulary.index(word)] = 0.5
    pairs = word_pairs(source, candidates, backward)
    expected = [("pair", (s,), (t,)) for s, t in zip(source, partners, strict=True)]
    assert counted(pairs, 0) == Counter(
        [*expected, ("pair", (), ("Please",)), ("pair", (), ("your",))]
    )
    assert counted(pairs, 1) == Counter(("pair", (word,), ()) for word in source)


def test_rules_and_shapes_of_the_papers_figure():
    rules = [
        Rule((0,), ("Please", 0)),
        Rule((0, "kai", "tekudasai"), ("write", 0)),
        Rule((0, "wo", 1), ("down", 0, 1)),
        Rule(("jyuusho",), ("your", "address")),
        Rule(("koko", "ni"), ("here",)),
    ]
    derivation = Derivation(tuple(Step(rule, (0, 0), ()) for rule in rules), (), ())
    assert counted(rules_and_shapes([derivation]), 0) == {
        **{("rule", rule.source, rule.target): 1 for rule in rules},
        ("shape", (0,), ("W", 0)): 1,
        ("shape", (0, "W"), ("W", 0)): 1,
        ("shape", (0, "W", 1), ("W", 0, 1)): 1,
        ("shape", ("W",), ("W",)): 2,
    }


def test_model1_scores_follow_the_definition():
    candidates = Candidates.of(TRANSLATIONS)
    forward, backward = np.random.default_rng(1).random((2, 4, len(candidates.vocabulary) + 1))
    for words, scores in zip(
        TRANSLATIONS, model1_scores(candidates, forward, backward), strict=True
    ):
        targets = [1 + candidates.vocabulary.index(word) for word in words]
        assert scores == pytest.approx(
            [
                sum(math.log(forward[:, t].mean()) for t in targets),
                sum(math.log(backward[s, [0, *targets]].mean()) for s in (1, 2, 3)),
            ]
        )


def test_ngram_scores_are_kenlms_with_short_histories(tmp_path):
    text = ["abcab", "cab", "abca", "bb", ("c", "<s>")]
    estimate([tuple(line) for line in text], 5, tmp_path / "lm.bin", Resources())
    lm = load(tmp_path / "lm.bin")
    found = ngram_scores(Candidates.of(TRANSLATIONS), NgramModel(lm, tmp_path / "lm.bin"))
    for words, scores in zip(TRANSLATIONS, found, strict=True):
        line = [*map(lm_word, words), "</s>"]
        for history, score in zip(range(4), scores, strict=True):
            windows = [
                (line[max(at - history, 0) : at + 1], at < history) for at in range(len(line))
            ]
            expected = sum(
                list(lm.full_scores(" ".join(window), bos=bos, eos=False))[-1][0]
                for window, bos in windows
            )
            assert score == pytest.approx(expected * math.log(10))
