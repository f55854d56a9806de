"""N-best lists from columns of values, and back."""

from itertools import repeat

import numpy as np

from hiero.search.results import Hypothesis, NBest, TargetToken


def hypothesis(words, features=(), score=0.0, derivation=None, sources=None):
    tokens = tuple(map(TargetToken, words, sources or repeat(-1)))
    return Hypothesis(tokens, np.array(features, dtype=float), float(score), derivation)


def nbest_of(source, words, names, features, scores, derivations=()):
    hypotheses = map(hypothesis, words, features, scores, derivations or repeat(None))
    return NBest(source, names, list(hypotheses))


def words_of(nbest):
    return [one.words for one in nbest.hypotheses]


def scores_of(nbest):
    return np.array([one.score for one in nbest.hypotheses])
