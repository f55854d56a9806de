"""Logistic regression on outcomes from 0 to 1, regularised towards given coefficients."""

import numpy as np

from hiero.tuning.bleu import Floats

_ITERATIONS = 25
_SETTLED = 1e-8


def fit_logistic(signals: Floats, outcomes: Floats, prior: Floats, strengths: Floats) -> Floats:
    """Minimises cross-entropy by Newton's method. `signals` has a row for each outcome.

    Moving a coefficient from its `prior` by d costs its strength times d² / 2.
    """
    coefficients = prior.copy()
    for _ in range(_ITERATIONS):
        predicted = (1 + np.tanh(signals @ coefficients / 2)) / 2
        slopes = signals.T @ (predicted - outcomes) + strengths * (coefficients - prior)
        # A quarter bounds the variance of every prediction, so that no step overshoots.
        curvature = signals.T @ signals / 4 + np.diag(strengths)
        step = np.linalg.solve(curvature, slopes)
        coefficients -= step
        if step @ step < _SETTLED:
            break
    return coefficients
