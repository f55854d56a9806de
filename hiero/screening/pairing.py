"""Finds the stretches of a corpus whose sides are out of step, and single pairs that mismatch.

All evidence is in log odds: that two texts translate each other, against that they met by chance.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hiero.screening.association import CHANCE_OFFSET, Association, Floats
from hiero.screening.surface import signature

Flags = NDArray[np.bool_]

FEWEST_PAIRS = 2 * CHANCE_OFFSET
_OFFSETS = (0, 1, -1, 2, -2)
"""A stretch is tried against the targets at these distances, and then as unrelated to any."""
_SWITCH = 11.0
"""The evidence that it takes to start a stretch that is out of step, and again to end one."""
_MOST_EVIDENCE = 3.0
"""One pair counts for no more in a stretch, so that a few free translations start none."""
_SHORT = 4
"""Added to each length, since short texts differ more."""
_LEAST_SPREAD, _USUAL_NARROWING = 0.1, 0.7
"""Translations' lengths are taken to differ by at most the second share of chance pairs' spread."""
_MANY_MISMATCHES, _ERRORS = 0.04, 2.5
"""Weak pairs are taken for the free translations of a sound corpus, unless their share is above the
first number by so many standard errors."""


class Pairing(NamedTuple):
    is_shifted: Flags
    is_mismatched: Flags


def judge_pairing(sources: Sequence[str], targets: Sequence[str], trusted: int) -> Pairing:
    """The first `trusted` pairs are only learned from, and the result leaves them out."""
    size = len(sources) - trusted
    if len(sources) < FEWEST_PAIRS or not size:
        return Pairing(np.zeros(size, np.bool_), np.zeros(size, np.bool_))
    surface = _by_length(sources, targets) + _by_signature(sources, targets)
    association = Association(sources, targets)
    odds = surface[0] + association.log_odds(0)
    association.calibrate(_soundness(odds, _mismatched_share(odds)))
    odds = (surface[0] + association.log_odds(0))[trusted:]
    is_shifted = np.zeros(size, np.bool_)
    if _has_weak_stretch(odds):
        tried = [surface[n] + association.log_odds(one) for n, one in enumerate(_OFFSETS)]
        is_shifted = _best_states(np.array([*tried, np.zeros(len(sources))])[:, trusted:]) > 0
    share = _mismatched_share(odds[~is_shifted])
    is_mismatched = ~is_shifted & (_soundness(odds, share) < 0.5)
    are_many = share - _ERRORS * np.sqrt(share / size) >= _MANY_MISMATCHES
    return Pairing(is_shifted, is_mismatched & are_many)


def _by_length(sources: Sequence[str], targets: Sequence[str]) -> Floats:
    """The evidence of lengths at each of `_OFFSETS`, with their log ratio Laplace-distributed."""
    source, target = (np.log([len(one) + _SHORT for one in side]) for side in (sources, targets))
    ratios = np.array([np.roll(target, -one) - source for one in (*_OFFSETS, CHANCE_OFFSET)])
    distances = np.abs(ratios - np.median(ratios[0]))
    *spreads, chance = np.median(distances, axis=1) / np.log(2)
    spread = max(min(*spreads, _USUAL_NARROWING * chance), _LEAST_SPREAD)
    chance = max(chance, spread)
    found: Floats = np.log(chance / spread) - distances[:-1] * (1 / spread - 1 / chance)
    return found.clip(-_MOST_EVIDENCE)


def _by_signature(sources: Sequence[str], targets: Sequence[str]) -> Floats:
    source, target = (np.array([hash(signature(t)) for t in side]) for side in (sources, targets))
    agrees = np.array([np.roll(target, -one) == source for one in (*_OFFSETS, CHANCE_OFFSET)])
    *rates, chance = agrees.mean(axis=1).clip(0.05, 0.9)
    rate = max(*rates, chance)
    return np.asarray(np.log(np.where(agrees[:-1], rate / chance, (1 - rate) / (1 - chance))))


def _soundness(odds: Floats, mismatched_share: float) -> Floats:
    """Each pair's probability of being a translation."""
    signed: Floats = np.tanh((odds + math.log(1 / mismatched_share - 1)) / 2)
    return (1 + signed) / 2


def _mismatched_share(odds: Floats) -> float:
    """The share of chance pairs that explains the evidence best, found by EM."""
    share = 0.01
    for _ in range(30):
        share = (float((1 - _soundness(odds, share)).sum()) + 0.01) / (len(odds) + 1)
    return share


def _has_weak_stretch(odds: Floats) -> bool:
    """Whether it is worth the time to try other offsets."""
    sums = np.concatenate(([0], np.cumsum(odds.clip(-_MOST_EVIDENCE, _MOST_EVIDENCE) - 0.5)))
    return bool((np.maximum.accumulate(sums) - sums).max() > _SWITCH)


def _best_states(evidence: Floats) -> NDArray[np.intp]:
    """The Viterbi path through the rows of `evidence`. The corpus starts in step, in row 0."""
    steps = evidence.clip(-_MOST_EVIDENCE, _MOST_EVIDENCE).T
    states = np.arange(len(evidence))
    scores, previous = -_SWITCH * (states > 0), np.empty(steps.shape, np.intp)
    for at, step in enumerate(steps):
        switched = scores[best := scores.argmax()] - _SWITCH
        previous[at] = np.where(scores >= switched, states, best)
        scores = np.maximum(scores, switched) + step
    path, state = np.empty(len(steps), np.intp), scores.argmax()
    for at in reversed(range(len(steps))):
        path[at], state = state, previous[at, state]
    return path
