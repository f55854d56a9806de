"""One step of tuning: new weights from the candidates gathered so far."""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import NDArray

from hiero.tuning.bleu import Floats, bleu, length_ratio
from hiero.tuning.lists import Lists
from hiero.tuning.mert import mert
from hiero.tuning.mira import mira
from hiero.tuning.risk import minimum_risk
from hiero.tuning.simplex import simplex

Optimizer = Callable[[Lists, Floats, np.random.Generator], Floats]
OPTIMIZERS: Mapping[str, Optimizer] = {
    "risk": minimum_risk,
    "mira": mira,
    "mert": mert,
    "simplex": simplex,
}

_CONSTANT = 1e-4
_NORM = 2.0
_BAN = -50.0
"""A weight this low, like that of an unknown word, forbids. It would drown all the others."""
_SETTLED_BLEU = 0.15
_SETTLED_LENGTH = 0.01


def optimize(
    lists: Lists,
    weights: Floats,
    tunable: NDArray[np.bool_],
    optimizer: Optimizer,
    random: np.random.Generator,
) -> Floats:
    """Runs `optimizer` on features of one scale. Those not `tunable` must have no weight.

    A feature that never varies keeps its weight. The others keep their norm, on which the beam's
    threshold depends. A ban stays, and the candidates that break it needlessly take no part.
    """
    penalties = lists.scores(np.where(weights <= _BAN, weights, 0))
    is_allowed = penalties >= lists.spread(np.maximum.reduceat(penalties, lists.starts))
    scales = _scales(lists, is_allowed)
    free = tunable & (scales > 0) & (weights > _BAN)
    if not free.any():
        return weights
    scaled = Lists(
        lists.features[np.ix_(is_allowed, free)],
        lists.statistics[is_allowed],
        np.add.reduceat(is_allowed, lists.starts, dtype=np.intp),
    )
    np.divide(scaled.features, scales[free], out=scaled.features, casting="same_kind")
    start = weights[free] * scales[free]
    norm = float(np.linalg.norm(start)) or 1.0
    found = optimizer(scaled, (start if start.any() else start + 0.01) * _NORM / norm, random)
    result = weights.copy()
    result[free] = found * norm / np.linalg.norm(found) / scales[free]
    return result


def has_settled(lists: Lists, weights: Floats, found: Floats, decoded_ratio: float) -> bool:
    """Whether `found` promises too little over `weights`, which decoded to that length ratio.

    Candidates of earlier rounds hide some of a wrong length, so the pool's BLEU alone would stop
    while the decoder's translations are still too short.
    """
    promised = lists.totals(found)
    return bool(
        bleu(promised) < lists.bleu(weights) + _SETTLED_BLEU
        and abs(length_ratio(promised) - decoded_ratio) < _SETTLED_LENGTH
    )


def _scales(lists: Lists, is_allowed: NDArray[np.bool_]) -> Floats:
    """Each feature's standard deviation within a sentence, over the sentences where it varies."""
    deviations = np.array(
        [
            lists.features[rows][is_allowed[rows]].std(axis=0, dtype=float)
            for rows in lists.sentences()
        ]
    )
    varies = deviations > _CONSTANT
    scales: Floats = np.sqrt((varies * deviations**2).sum(axis=0) / varies.sum(axis=0).clip(1))
    return scales
