"""One step of tuning: new weights from the candidates gathered so far."""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import NDArray

from hiero.tuning.bleu import Floats
from hiero.tuning.lists import Lists
from hiero.tuning.mert import mert
from hiero.tuning.mira import mira
from hiero.tuning.simplex import simplex

Optimizer = Callable[[Lists, Floats, np.random.Generator], Floats]
OPTIMIZERS: Mapping[str, Optimizer] = {"mira": mira, "mert": mert, "simplex": simplex}

_CONSTANT = 1e-4
_NORM = 2.0


def optimize(
    lists: Lists,
    weights: Floats,
    tunable: NDArray[np.bool_],
    optimizer: Optimizer,
    random: np.random.Generator,
) -> Floats:
    """Runs `optimizer` on features of one scale. Those not `tunable` must have no weight.

    A feature that never varies keeps its weight. The others keep their norm, on which the beam's
    threshold depends.
    """
    scales = _scales(lists)
    free = tunable & (scales > 0)
    if not free.any():
        return weights
    scaled = Lists(lists.features[:, free] / scales[free], lists.statistics, lists.sizes)
    start = weights[free] * scales[free]
    norm = float(np.linalg.norm(start)) or 1.0
    found = optimizer(scaled, (start if start.any() else start + 0.01) * _NORM / norm, random)
    result = weights.copy()
    result[free] = found * norm / np.linalg.norm(found) / scales[free]
    return result


def _scales(lists: Lists) -> Floats:
    """Each feature's standard deviation within a sentence, over the sentences where it varies."""
    deviations = np.array([lists.features[rows].std(axis=0) for rows in lists.sentences()])
    varies = deviations > _CONSTANT
    scales: Floats = np.sqrt((varies * deviations**2).sum(axis=0) / varies.sum(axis=0).clip(1))
    return scales
