import numpy as np
import pytest
from nbest_lists import nbest_of, scores_of, words_of

from hiero.search.rescoring import rescore

NAMES = ("lm", "rescorer", "rescorer_words")
WEIGHTS = np.array([1.0, 2.0, 0.5])


class TableScorer:
    def __init__(self, table, contenders=10, reach=np.inf):
        self.table, self.contenders, self.reach = table, contenders, reach

    def values(self, source, hypotheses):
        targets = [one.words for one in hypotheses]
        return np.array([[self.table[" ".join(words)], len(words)] for words in targets], float)

    def unfamiliar(self, source, target):
        return {word for word in target if word == "tomcat"}


def rescored(table, count, reach=np.inf):
    """The search has put the table's translations in order, a point apart."""
    features = np.array([[-rank, 0, 0] for rank in range(len(table))], float)
    words = [tuple(text.split(" ")) for text in table]
    nbest = nbest_of(("chat",), words, NAMES, features, features @ WEIGHTS, [])
    result = rescore(
        [(NAMES[1:], TableScorer(table, reach=reach))], nbest, WEIGHTS, count, len(table)
    )
    assert scores_of(result).tolist() == (result.feature_matrix() @ WEIGHTS).tolist()
    return list(zip(map(" ".join, words_of(result)), scores_of(result).tolist(), strict=True))


def test_sorts_by_the_whole_score():
    assert rescored({"cat": -3, "a cat": -1, "the cat": -2}, 3) == [
        ("a cat", -2),
        ("the cat", -5),
        ("cat", -5.5),
    ]


def test_a_translation_beyond_the_contenders_is_listed_only_if_it_loses():
    table = {"cat": -3, "a cat": -2, "the cat": 0, "one cat": -1.5}
    assert rescored(table, 2) == [("a cat", -4), ("one cat", -5), ("cat", -5.5)]


def test_a_translation_beyond_the_scorers_reach_is_no_contender():
    table = {"cat": -3, "a cat": -2, "the cat": 0}
    assert rescored(table, 3, reach=0.9)[0][0] == "the cat"
    assert rescored(table, 3, reach=0.7)[0][0] == "a cat"


def test_the_winner_keeps_a_word_that_the_scorer_never_saw():
    table = {"tomcat": -9, "the cat": -1, "the tomcat": -7}
    assert rescored(table, 3) == [("the tomcat", -15), ("tomcat", -17.5)]


@pytest.mark.parametrize("seed", range(20))
def test_the_winner_of_several_scorers_ignores_the_size_of_the_list(seed):
    rng, names = np.random.default_rng(seed), ("lm", "wide", "a", "narrow", "b")
    words = [(f"w{rank}",) for rank in range(12)]
    wide, narrow = ({word: rng.normal(0, 3) for (word,) in words} for _ in range(2))
    scorers = [(names[3:], TableScorer(narrow, 2)), (names[1:3], TableScorer(wide, 6))]
    features, weights = np.zeros((12, 5)), np.ones(5)
    features[:, 0] = -np.arange(12)
    nbest = nbest_of(("chat",), words, names, features, features @ weights, [])
    after_wide = {word: wide[word] - rank for rank, (word,) in enumerate(words[:6])}
    finalists = sorted(after_wide, key=after_wide.get)[-2:]
    winner = max(finalists, key=lambda word: after_wide[word] + narrow[word])
    for size in (1, 3, 12):
        found = rescore(scorers, nbest.first(max(size, 6)), weights, 6, size)
        assert found.best.words == (winner,)
        assert list(scores_of(found)) == sorted(scores_of(found), reverse=True)
        assert scores_of(found) == pytest.approx(found.feature_matrix() @ weights)
