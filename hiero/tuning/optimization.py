"""One step of tuning: new weights from the candidates gathered so far."""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import NDArray

from hiero.grammar.defaults import BAN
from hiero.tuning.bleu import Floats, bleu, length_ratio
from hiero.tuning.lists import Lists
from hiero.tuning.mert import mert
from hiero.tuning.mira import mira
from hiero.tuning.risk import minimum_risk
from hiero.tuning.simplex import simplex

Optimizer = Callable[[Lists, Floats, np.random.Generator], Floats]
"""Takes the n-best lists, the starting weights and a random generator, and returns new weights."""
OPTIMIZERS: Mapping[str, Optimizer] = {
    "risk": minimum_risk,
    "mira": mira,
    "mert": mert,
    "simplex": simplex,
}

_CONSTANT = 1e-4
"""A feature whose standard deviation in a sentence is at most this counts as constant there."""
_NORM = 2.0
"""The norm of the scaled weights that an optimiser starts from."""
_SETTLED_BLEU = 0.15
"""Tuning goes on while new weights promise to gain at least this much BLEU."""
_SETTLED_LENGTH = 0.01
"""Tuning also goes on while the promised length ratio is this far from the decoded one."""
_CHANCE, _MOST_CHANCE = 9.0, 0.4
"""How far the BLEU of equally good weights differs, before division by the root of the sentence
count, and the most that is put down to chance."""


def optimize(
    lists: Lists,
    weights: Floats,
    tunable: NDArray[np.bool_],
    optimizer: Optimizer,
    random: np.random.Generator,
) -> Floats:
    """Returns new weights, found by `optimizer` on features scaled to unit deviation.

    Features that are not `tunable` must have a weight of zero. A feature that never varies keeps
    its weight. The other weights keep their norm, since the beam's threshold depends on it. A
    ban would swamp the other weights, so it is kept, and candidates that pay more of it than their
    sentence must are left out.
    """
    penalties = lists.scores(np.where(weights <= BAN, weights, 0))
    is_allowed = penalties >= lists.spread(np.maximum.reduceat(penalties, lists.starts))
    scales = _scales(lists, is_allowed)
    free = tunable & (scales > 0) & (weights > BAN)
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
    """Whether the new weights `found` promise too little over `weights` for tuning to go on.

    `decoded_ratio` is the length ratio that the decoder gave with `weights`. It is checked too,
    because candidates from earlier rounds can make the pool's best translations the right length
    while the decoder's are still too short.
    """
    promised = lists.totals(found)
    return bool(
        bleu(promised) < lists.bleu(weights) + _SETTLED_BLEU
        and abs(length_ratio(promised) - decoded_ratio) < _SETTLED_LENGTH
    )


def has_levelled_off(best: float, latest: float, sentences: int) -> bool:
    """Whether a round's dev BLEU is within chance of the best before it.

    The pool goes on promising gains that the decoder does not deliver. A round that is much worse
    is no sign of the end, since its candidates teach the optimiser what to avoid.
    """
    return abs(latest - best) < min(_CHANCE / sentences**0.5, _MOST_CHANCE)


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
