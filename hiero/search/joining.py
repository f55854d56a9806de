"""Builds the n-best list of a line from the lists of its consecutive parts."""

import heapq
from collections.abc import Sequence
from itertools import chain

import numpy as np

from hiero.search.results import Derivation, Hypothesis, NBest, Step, TargetToken

Ranks = Sequence[int]
"""For each part, the rank of the hypothesis that is taken from its list."""
_Chain = tuple[int, "_Chain"] | None
"""Ranks as a linked list, last part first, so that combinations share their beginnings."""


def best_combinations(parts: Sequence[NBest], size: int) -> list[Ranks]:
    """The `size` best ways to take one hypothesis from each part, best first."""
    best: list[tuple[float, _Chain]] = [(0.0, None)]
    for part in parts:
        # A pair of ranks i and j has at least (i + 1) * (j + 1) - 1 better pairs.
        extended = (
            (total + hypothesis.score, (rank, before))
            for at, (total, before) in enumerate(best)
            for rank, hypothesis in enumerate(part.hypotheses[: size // (at + 1)])
        )
        best = list(heapq.nlargest(size, extended, key=lambda pair: pair[0]))
    return [_unwound(ranks) for _, ranks in best]


def join_best(parts: Sequence[NBest], size: int) -> NBest:
    """The `size` best combinations, less those that repeat the words of a better one."""
    if len(parts) == 1:
        return parts[0]
    lengths = [len(part.source) for part in parts]
    distinct: dict[tuple[str, ...], Hypothesis] = {}
    for ranks in best_combinations(parts, size):
        chosen = [part.hypotheses[rank] for part, rank in zip(parts, ranks, strict=True)]
        words = tuple(chain.from_iterable(hypothesis.words for hypothesis in chosen))
        if words not in distinct:
            distinct[words] = concatenate(chosen, lengths)
    source = tuple(chain.from_iterable(part.source for part in parts))
    examples = [example for part in parts for example in part.examples]
    return NBest(source, parts[0].feature_names, list(distinct.values()), examples)


def concatenate(hypotheses: Sequence[Hypothesis], source_lengths: Sequence[int]) -> Hypothesis:
    """One hypothesis for consecutive parts, with positions counted from the first part's start."""
    tokens: list[TargetToken] = []
    steps: list[Step] = []
    alignment: list[tuple[int, int]] = []
    unknown: list[str] = []
    words_before = rules_before = 0
    for hypothesis, length in zip(hypotheses, source_lengths, strict=True):
        if derivation := hypothesis.derivation:
            steps += (step.shifted(words_before) for step in derivation.steps)
            alignment += [(i + words_before, j + len(tokens)) for i, j in derivation.alignment]
            unknown += derivation.unknown
        tokens += [token.shifted(words_before, rules_before) for token in hypothesis.tokens]
        words_before += length
        rules_before += hypothesis.rule_count
    return Hypothesis(
        tuple(tokens),
        np.sum([hypothesis.features for hypothesis in hypotheses], axis=0),
        sum(hypothesis.score for hypothesis in hypotheses),
        hypotheses[0].derivation and Derivation(tuple(steps), tuple(alignment), tuple(unknown)),
    )


def _unwound(ranks: _Chain) -> Ranks:
    backwards = []
    while ranks:
        rank, ranks = ranks
        backwards.append(rank)
    return backwards[::-1]
