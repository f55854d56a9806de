"""One n-best list from those of a line's consecutive parts."""

import heapq
from collections.abc import Sequence
from itertools import accumulate, chain

import numpy as np

from hiero.search.results import Derivation, NBest, Step

Ranks = Sequence[int]
"""Which translation of each part."""
_Chain = tuple[int, "_Chain"] | None


def best_combinations(parts: Sequence[NBest], size: int) -> list[Ranks]:
    """The `size` best ways to take one translation of each part, best first."""
    best: list[tuple[float, _Chain]] = [(0.0, None)]
    for part in parts:
        scores = part.scores.tolist()
        # A pair of ranks i and j has at least (i + 1) * (j + 1) - 1 better pairs.
        extended = (
            (total + score, (rank, before))
            for at, (total, before) in enumerate(best)
            for rank, score in enumerate(scores[: size // (at + 1)])
        )
        best = list(heapq.nlargest(size, extended, key=lambda pair: pair[0]))
    return [_unwound(ranks) for _, ranks in best]


def join(parts: Sequence[NBest], combinations: Sequence[Ranks]) -> NBest:
    """Combinations that repeat an earlier one's words are left out."""
    distinct: dict[tuple[str, ...], Ranks] = {}
    for ranks in combinations:
        words = (part.words[rank] for part, rank in zip(parts, ranks, strict=True))
        distinct.setdefault(tuple(chain.from_iterable(words)), ranks)
    by_part = list(zip(parts, np.array(list(distinct.values())).T, strict=True))
    return NBest(
        source=tuple(chain.from_iterable(part.source for part in parts)),
        words=list(distinct),
        feature_names=parts[0].feature_names,
        features=np.sum([part.features[ranks] for part, ranks in by_part], axis=0),
        scores=np.sum([part.scores[ranks] for part, ranks in by_part], axis=0),
        derivations=[
            _derivation(parts, ranks) for ranks in distinct.values() if parts[0].derivations
        ],
        sources=[_sources(parts, ranks) for ranks in distinct.values() if parts[0].sources],
    )


def join_best(parts: Sequence[NBest], size: int) -> NBest:
    return parts[0] if len(parts) == 1 else join(parts, best_combinations(parts, size))


def _unwound(ranks: _Chain) -> Ranks:
    backwards = []
    while ranks:
        rank, ranks = ranks
        backwards.append(rank)
    return backwards[::-1]


def _sources(parts: Sequence[NBest], ranks: Ranks) -> tuple[int, ...]:
    starts = accumulate((len(part.source) for part in parts), initial=0)
    return tuple(
        at if at < 0 else at + start
        for part, rank, start in zip(parts, ranks, starts, strict=False)
        for at in part.sources[rank]
    )


def _derivation(parts: Sequence[NBest], ranks: Ranks) -> Derivation:
    steps: list[Step] = []
    alignment: list[tuple[int, int]] = []
    unknown: list[str] = []
    source = target = 0
    for part, rank in zip(parts, ranks, strict=True):
        derivation = part.derivations[rank]
        steps += (step.shifted(source) for step in derivation.steps)
        alignment += [(i + source, j + target) for i, j in derivation.alignment]
        unknown += derivation.unknown
        source += len(part.source)
        target += len(part.words[rank])
    return Derivation(tuple(steps), tuple(alignment), tuple(unknown))
