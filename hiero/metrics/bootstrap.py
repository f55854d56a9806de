"""Paired bootstrap resampling (Koehn, 2004)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hiero.metrics.metric import Metric, Statistics

SAMPLES = 1000
SEED = 12345


@dataclass(frozen=True)
class Comparison:
    score: float
    """The second system's score."""
    difference: float
    """The second system's score minus the first's."""
    interval: tuple[float, float]
    """The middle 95% of the resampled differences."""
    p_value: float
    """How often chance alone gives a difference this large, in either direction."""


def paired_bootstrap(metric: Metric, first: Statistics, second: Statistics) -> Comparison:
    """Compares two systems by their statistics for the same lines."""

    def difference(counts: NDArray[np.intp]) -> float:
        return metric.score(counts @ second) - metric.score(counts @ first)

    lines = len(first)
    random = np.random.default_rng(SEED)
    draws = (random.integers(lines, size=lines) for _ in range(SAMPLES))
    resampled = np.array([difference(np.bincount(draw, minlength=lines)) for draw in draws])
    observed = difference(np.ones(lines, dtype=np.intp))
    # Centred on zero, the resampled differences stand for two systems that are equally good.
    as_large = np.count_nonzero(np.abs(resampled - resampled.mean()) >= abs(observed))
    low, high = np.percentile(resampled, [2.5, 97.5])
    return Comparison(
        score=metric.score(second.sum(axis=0)),
        difference=observed,
        interval=(float(low), float(high)),
        p_value=float((as_large + 1) / (SAMPLES + 1)),
    )
