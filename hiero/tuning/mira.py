"""Batch MIRA (Cherry and Foster, 2012): averaged large-margin updates from fear towards hope."""

import numpy as np

from hiero.tuning.bleu import LENGTH, Floats, bleu
from hiero.tuning.lists import Lists

EPOCHS = 15
MAX_STEP = 0.003


def mira(lists: Lists, start: Floats, random: np.random.Generator) -> Floats:
    """Returns the mean of the weights after every update."""
    sentences = list(lists.sentences())
    weights, total = start.copy(), np.zeros_like(start)
    for _ in range(EPOCHS):
        gains = _gains(lists, weights)
        for sentence in random.permutation(len(sentences)):
            features, gain = lists.features[sentences[sentence]], gains[sentences[sentence]]
            scores = features @ weights
            hope, fear = (scores + gain).argmax(), (scores - gain).argmax()
            loss = gain[hope] - gain[fear] - (scores[hope] - scores[fear])
            change = features[hope] - features[fear]
            if loss > 0 and (size := change @ change) > 0:
                weights += min(MAX_STEP, loss / size) * change
            total += weights
    return total / (EPOCHS * len(sentences))


def _gains(lists: Lists, weights: Floats) -> Floats:
    """Corpus BLEU with each candidate in place of its sentence's winner, in units of words."""
    winners = lists.statistics[lists.best(lists.features @ weights)]
    totals = winners.sum(axis=0)
    gains: Floats = bleu(lists.spread(totals - winners) + lists.statistics) * totals[LENGTH] / 100
    return gains
