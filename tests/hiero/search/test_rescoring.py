import numpy as np
from nbest_lists import nbest_of, scores_of, words_of

from hiero.search.rescoring import rescore

NAMES = ("lm", "rescorer", "rescorer_words")
WEIGHTS = np.array([1.0, 2.0, 0.5])


class TableScorer:
    def __init__(self, table):
        self.table = table

    def values(self, source, hypotheses):
        targets = [one.words for one in hypotheses]
        return np.array([[self.table[" ".join(words)], len(words)] for words in targets], float)

    def unfamiliar(self, source, target):
        return {word for word in target if word == "tomcat"}


def rescored(table, count):
    """The search has put the table's translations in order, a point apart."""
    features = np.array([[-rank, 0, 0] for rank in range(len(table))], float)
    words = [tuple(text.split(" ")) for text in table]
    nbest = nbest_of(("chat",), words, NAMES, features, features @ WEIGHTS, [])
    result = rescore(TableScorer(table), NAMES[1:], nbest, WEIGHTS, count)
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


def test_the_winner_keeps_a_word_that_the_scorer_never_saw():
    table = {"tomcat": -9, "the cat": -1, "the tomcat": -7}
    assert rescored(table, 3) == [("the tomcat", -15), ("tomcat", -17.5)]
