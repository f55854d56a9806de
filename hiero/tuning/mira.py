"""Batch MIRA (Cherry and Foster, 2012): averaged large-margin updates from fear towards hope."""

import numpy as np

from hiero.tuning.bleu import LENGTH, Floats, bleu
from hiero.tuning.lists import Lists
from hiero.tuning.mert import line_search

EPOCHS = 15
MAX_STEP = 0.003
"""The cap on the size of one update, which the paper calls C."""
_CLEAR_GAIN = 0.5
"""The BLEU that correcting the length must gain. Smaller gains come by chance, and do not last."""


def mira(lists: Lists, start: Floats, random: np.random.Generator) -> Floats:
    """Returns the mean of the weights over all updates, with the length weight corrected."""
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
    return _correct_length(lists, total / (EPOCHS * len(sentences)))


def _correct_length(lists: Lists, weights: Floats) -> Floats:
    """Moves the length feature's weight by a line search, if that clearly raises BLEU.

    MIRA's updates compare hope and fear candidates, and never look at the model's best ones, which
    can end up a tenth too short. The length feature is the one that correlates with length.
    """
    lengths = lists.statistics[:, LENGTH]
    is_length = [
        np.ptp(lengths) > 0 and abs(np.corrcoef(column, lengths)[0, 1]) > 0.999
        for column in lists.features.T
    ]
    if not any(is_length):
        return weights
    direction = np.eye(len(weights))[is_length.index(True)]
    step, reached = line_search(lists, weights, direction)
    return weights + step * direction if reached > lists.bleu(weights) + _CLEAR_GAIN else weights


def _gains(lists: Lists, weights: Floats) -> Floats:
    """Corpus BLEU with each candidate in place of its sentence's best, times the corpus length."""
    winners = lists.statistics[lists.best(lists.scores(weights))]
    totals = winners.sum(axis=0)
    gains: Floats = bleu(lists.spread(totals - winners) + lists.statistics) * totals[LENGTH] / 100
    return gains
