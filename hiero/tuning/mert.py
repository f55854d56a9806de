"""Minimum error rate training (Och, 2003): exact line searches on corpus BLEU."""

import numpy as np
from numpy.typing import NDArray

from hiero.tuning.bleu import Floats, bleu
from hiero.tuning.lists import Lists

MAX_SWEEPS = 3
RANDOM_DIRECTIONS = 10
_LEAST_GAIN = 0.01
"""A step must raise BLEU, on its scale of 100, by more than this to be taken."""
_PARALLEL = 1e-9
"""Slopes, or steps, that differ by no more than this count as equal."""


def mert(lists: Lists, start: Floats, random: np.random.Generator) -> Floats:
    """Sweeps over every axis and some random directions, until BLEU stops rising."""
    weights, score = start, lists.bleu(start)
    for _ in range(MAX_SWEEPS):
        before = score
        random_directions = random.normal(size=(RANDOM_DIRECTIONS, len(start)))
        for direction in random.permutation(np.vstack([np.eye(len(start)), random_directions])):
            step, reached = line_search(lists, weights, direction)
            if reached > score + _LEAST_GAIN:
                weights, score = weights + step * direction, reached
        if score == before:
            break
    return weights


def line_search(lists: Lists, weights: Floats, direction: Floats) -> tuple[float, float]:
    """The step along `direction` that gives the highest BLEU, and that BLEU."""
    heights, slopes = lists.features @ weights, lists.features @ direction
    winners = lists.best(heights)
    totals = lists.statistics[winners].sum(axis=0)
    best = 0.0, float(bleu(totals))
    for sign in (1, -1):
        steps, changes = _breakpoints(lists, heights, sign * slopes, winners)
        if not len(steps):
            continue
        scores = bleu(totals + changes.cumsum(axis=0))
        widths = np.diff(steps, append=1.2 * steps[-1] + 0.01)
        scores[widths <= _PARALLEL] = 0  # Breakpoints that coincide can only be passed together.
        top = int(scores.argmax())
        if scores[top] > best[1]:
            best = sign * float(steps[top] + widths[top] / 2), float(scores[top])
    return best


def _breakpoints(
    lists: Lists, heights: Floats, slopes: Floats, winners: NDArray[np.intp]
) -> tuple[Floats, Floats]:
    """Returns the steps at which some sentence's winner changes, and each change in statistics.

    A candidate's score is the line `height + step * slope`. The upper envelopes of all sentences
    are followed together, from step zero upwards. The steps come in rising order.
    """
    winners = winners.copy()
    rows = np.arange(len(heights))
    sentence_of_row = np.repeat(np.arange(len(winners)), lists.sizes)
    steps, changes = [np.zeros(0)], [lists.statistics[:0]]
    while True:
        steeper = slopes[rows] > slopes[winners][sentence_of_row] + _PARALLEL
        rows, sentence_of_row = rows[steeper], sentence_of_row[steeper]
        if not len(rows):
            break
        leaders = winners[sentence_of_row]
        crossings = (heights[leaders] - heights[rows]) / (slopes[rows] - slopes[leaders])
        earliest = np.full(len(winners), np.inf)
        np.minimum.at(earliest, sentence_of_row, crossings)
        first = np.flatnonzero(crossings == earliest[sentence_of_row])
        first = first[np.unique(sentence_of_row[first], return_index=True)[1]]
        steps.append(crossings[first])
        changes.append(lists.statistics[rows[first]] - lists.statistics[leaders[first]])
        winners[sentence_of_row[first]] = rows[first]
    all_steps = np.concatenate(steps)
    order = all_steps.argsort(kind="stable")
    return all_steps[order], np.concatenate(changes)[order]
