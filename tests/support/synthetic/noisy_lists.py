"""Made-up n-best lists whose best weights are known."""

import numpy as np
from nbest_lists import nbest_of, words_of

from hiero.search.results import NBest
from hiero.tuning.pool import Pool

FEATURES = ("errors", "noise", "loud_noise", "constant")
MISLED = np.array([-0.1, 1.0, 0.001, 7.0])
"""Bad weights, which favour the noise over the count of errors."""


def make_nbest(words, features, weights, names=FEATURES, source=("s",), derivations=()) -> NBest:
    features = np.array(features, dtype=float)
    scores = features @ weights
    order = np.argsort(-scores, kind="stable")
    words = [tuple(words[at]) for at in order]
    derivations = [derivations[at] for at in order] if derivations else ()
    return nbest_of(source, words, names, features[order], scores[order], derivations)


def noisy_lists(seed, sentences=40, size=25):
    """(list, references) pairs. The first feature counts a candidate's wrong words."""
    random = np.random.default_rng(seed)
    lists = []
    for _ in range(sentences):
        reference = tuple(f"w{number}" for number in random.integers(50, size=10))
        wrong = random.random((size, len(reference))) < 0.3
        words = np.where(wrong, "wrong", reference).tolist()
        noise = random.normal(size=(size, 2)) * [1, 1000]
        features = np.column_stack([wrong.sum(axis=1), noise, np.ones(size)])
        lists.append((make_nbest(words, features, MISLED), [reference]))
    return lists


def pooled(lists):
    pool = Pool([references for _, references in lists])
    for sentence, (nbest, _) in enumerate(lists):
        pool.add(sentence, words_of(nbest), nbest.feature_matrix())
    return pool.lists()
