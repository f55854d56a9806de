"""Minimum error rate training (Och, 2003): exact line searches on corpus BLEU."""

import numpy as np
from numpy.typing import NDArray

from hiero.tuning.bleu import Floats, bleu
from hiero.tuning.lists import Lists

MAX_SWEEPS = 3
RANDOM_DIRECTIONS = 10
_LEAST_GAIN = 0.01
_PARALLEL = 1e-9


def mert(lists: Lists, start: Floats, random: np.random.Generator) -> Floats:
    """Sweeps over every axis and some random directions, until BLEU stops rising."""
    weights, score = start, lists.bleu(start)
    for _ in range(MAX_SWEEPS):
        before = score
        slanted = random.normal(size=(RANDOM_DIRECTIONS, len(start)))
        for direction in random.permutation(np.vstack([np.eye(len(start)), slanted])):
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
        steps, changes = _takeovers(lists, heights, sign * slopes, winners)
        if not len(steps):
            continue
        scores = bleu(totals + changes.cumsum(axis=0))
        widths = np.diff(steps, append=1.2 * steps[-1] + 0.01)
        scores[widths <= _PARALLEL] = 0  # Takeovers at one point count only together.
        top = int(scores.argmax())
        if scores[top] > best[1]:
            best = sign * float(steps[top] + widths[top] / 2), float(scores[top])
    return best


def _takeovers(
    lists: Lists, heights: Floats, slopes: Floats, winners: NDArray[np.intp]
) -> tuple[Floats, Floats]:
    """The positive steps at which some sentence's winner changes, and the change in statistics.

    Each candidate's score is a line. All sentences walk along their upper envelopes together.
    """
    winners = winners.copy()
    rows = np.arange(len(heights))
    owners = np.repeat(np.arange(len(winners)), lists.sizes)
    steps, changes = [np.zeros(0)], [lists.statistics[:0]]
    while True:
        steeper = slopes[rows] > slopes[winners][owners] + _PARALLEL
        rows, owners = rows[steeper], owners[steeper]
        if not len(rows):
            break
        leaders = winners[owners]
        crossings = (heights[leaders] - heights[rows]) / (slopes[rows] - slopes[leaders])
        earliest = np.full(len(winners), np.inf)
        np.minimum.at(earliest, owners, crossings)
        first = np.flatnonzero(crossings == earliest[owners])
        first = first[np.unique(owners[first], return_index=True)[1]]
        steps.append(crossings[first])
        changes.append(lists.statistics[rows[first]] - lists.statistics[leaders[first]])
        winners[owners[first]] = rows[first]
    all_steps = np.concatenate(steps)
    order = all_steps.argsort(kind="stable")
    return all_steps[order], np.concatenate(changes)[order]
