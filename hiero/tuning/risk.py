"""Minimum risk training (Smith and Eisner, 2006), regularised towards the starting weights.

Each candidate counts by its probability under the weights, which makes BLEU smooth. Forty weights
would overfit a dev set of a few hundred sentences, so the distance that they move is penalised.
"""

import numpy as np

from hiero.tuning.bleu import LENGTH, MATCHES, NGRAMS, ORDER, REFERENCE_LENGTH, Floats
from hiero.tuning.lists import Lists

_SHARPNESS = 3.0
"""Scales the starting weights, to concentrate the probability on the better candidates."""
_L2_PENALTY = 4.0
"""The cost in log BLEU of a unit of squared distance, before division by the sentence count."""
_CLEAR_GAIN = 25.0
"""The BLEU that a further step must gain, before division by the root of the sentence count."""
_BREVITY_BEND = 0.005
"""The brevity penalty sets in smoothly, over about this much of the length ratio."""
_BREVITY_WEIGHT = 1.3
"""Strengthens the brevity penalty. Among lengths of near-equal BLEU, longer ones omit less."""
_ITERATIONS = 60


def minimum_risk(lists: Lists, start: Floats, _: np.random.Generator) -> Floats:
    """Minimises the risk, and repeats from each result while BLEU gains more than chance would."""
    weights = _step(lists, start * _SHARPNESS)
    while True:
        further = _step(
            lists, weights * _SHARPNESS * np.linalg.norm(start) / np.linalg.norm(weights)
        )
        if lists.bleu(further) < lists.bleu(weights) + _CLEAR_GAIN / len(lists.sizes) ** 0.5:
            return weights
        weights = further


def _step(lists: Lists, start: Floats) -> Floats:
    """Maximises expected log BLEU, less the penalty on the squared distance from `start`."""
    from scipy.optimize import minimize

    features, starts = lists.features, lists.starts
    penalty = _L2_PENALTY / len(starts)

    def loss(weights: Floats) -> tuple[float, Floats]:
        scores = lists.scores(weights)
        posteriors = np.exp(scores - lists.spread(np.maximum.reduceat(scores, starts)))
        posteriors /= lists.spread(np.add.reduceat(posteriors, starts))
        log_bleu, slopes = _log_bleu(posteriors @ lists.statistics)
        gains = lists.statistics @ slopes
        gains -= lists.spread(np.add.reduceat(posteriors * gains, starts))
        moved, rise = weights - start, (posteriors * gains).astype(features.dtype) @ features
        return float(penalty * moved @ moved) - log_bleu, 2 * penalty * moved - rise

    options = {"maxiter": _ITERATIONS}
    found: Floats = minimize(loss, start, jac=True, method="L-BFGS-B", options=options).x
    return found


def _log_bleu(totals: Floats) -> tuple[float, Floats]:
    """Smoothed log BLEU of the statistics `totals`, and its gradient with respect to them."""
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
