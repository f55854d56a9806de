"""Minimum risk training (Smith and Eisner, 2006), held near the weights that it starts from.

Each candidate counts by its probability under the weights, which makes BLEU smooth. A dev set of
a few hundred sentences would fit forty weights to its own accidents, so moving has a price.
"""

import numpy as np

from hiero.tuning.bleu import LENGTH, MATCHES, NGRAMS, ORDER, REFERENCE_LENGTH, Floats
from hiero.tuning.lists import Lists

_SHARPNESS = 3.0
_PULL = 4.0
"""The price of a squared unit of distance, in log BLEU times the number of sentences."""
_CLEAR_GAIN = 25.0
"""In BLEU, times the root of the number of sentences."""
_BREVITY_BEND = 0.005
"""The brevity penalty sets in smoothly, over about this much of the length ratio."""
_BREVITY_WEIGHT = 1.3
"""BLEU barely changes near its best length. Of those lengths, the longer drop fewer words."""
_ITERATIONS = 60


def minimum_risk(lists: Lists, start: Floats, _: np.random.Generator) -> Floats:
    """Steps on from where it came to, as long as that gains more than chance would."""
    weights = _step(lists, start * _SHARPNESS)
    while True:
        further = _step(
            lists, weights * _SHARPNESS * np.linalg.norm(start) / np.linalg.norm(weights)
        )
        if lists.bleu(further) < lists.bleu(weights) + _CLEAR_GAIN / len(lists.sizes) ** 0.5:
            return weights
        weights = further


def _step(lists: Lists, start: Floats) -> Floats:
    from scipy.optimize import minimize

    features, starts = lists.features, lists.starts
    pull = _PULL / len(starts)

    def loss(weights: Floats) -> tuple[float, Floats]:
        scores = lists.scores(weights)
        shares = np.exp(scores - lists.spread(np.maximum.reduceat(scores, starts)))
        shares /= lists.spread(np.add.reduceat(shares, starts))
        log_bleu, slopes = _log_bleu(shares @ lists.statistics)
        gains = lists.statistics @ slopes
        gains -= lists.spread(np.add.reduceat(shares * gains, starts))
        moved, rise = weights - start, (shares * gains).astype(features.dtype) @ features
        return float(pull * moved @ moved) - log_bleu, 2 * pull * moved - rise

    options = {"maxiter": _ITERATIONS}
    found: Floats = minimize(loss, start, jac=True, method="L-BFGS-B", options=options).x
    return found


def _log_bleu(totals: Floats) -> tuple[float, Floats]:
    """With its gradient."""
    totals = totals + 0.1  # Some order may have no match at all.
    slopes = np.zeros_like(totals)
    slopes[MATCHES], slopes[NGRAMS] = 1 / (ORDER * totals[MATCHES]), -1 / (ORDER * totals[NGRAMS])
    ratio = totals[REFERENCE_LENGTH] / totals[LENGTH]
    shortfall = (ratio - 1) / _BREVITY_BEND
    steepness = _BREVITY_WEIGHT * (1 + np.tanh(shortfall / 2)) / 2 / totals[LENGTH]
    slopes[LENGTH] += steepness * ratio
    slopes[REFERENCE_LENGTH] -= steepness
    precision = np.log(totals[MATCHES] / totals[NGRAMS]).mean()
    brevity = _BREVITY_WEIGHT * _BREVITY_BEND * np.logaddexp(0, shortfall)
    return float(precision - brevity), slopes
