"""The downhill simplex method (Nelder and Mead, 1965) on corpus BLEU."""

import numpy as np
from scipy.optimize import minimize

from hiero.tuning.bleu import Floats
from hiero.tuning.lists import Lists

RESTARTS = 2
EVALUATIONS_A_FEATURE = 10
_EDGE = 0.2
"""The first simplex's edges, as a share of the weights' norm."""


def simplex(lists: Lists, start: Floats, random: np.random.Generator) -> Floats:
    """BLEU is piecewise constant, so each restart opens a wide simplex at the best weights."""
    weights = start
    for _ in range(RESTARTS):
        edges = np.diag(random.choice([-_EDGE, _EDGE], len(start))) * np.linalg.norm(weights)
        options = {
            "initial_simplex": np.vstack([weights, weights + edges]),
            "maxfev": 100 + EVALUATIONS_A_FEATURE * len(start),
        }
        found = minimize(lambda at: -lists.bleu(at), weights, method="Nelder-Mead", options=options)
        weights = found.x
    return weights
