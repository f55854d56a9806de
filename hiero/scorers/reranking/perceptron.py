"""The ranking voted perceptron, with the paper's updates weighted by BLEU."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hiero.scorers.reranking.features import Features
from hiero.scorers.reranking.reranker import Voters
from hiero.tuning.bleu import Floats

EPOCHS = 5
LEAST_SENTENCES = 2
"""A sparse feature has a weight only if it tells candidates apart in this many lists."""
_SPARSE_RATE = 3.0


@dataclass(frozen=True)
class Preferences:
    """Which of a list's candidates should rank above which, and by how much."""

    groups: NDArray[np.intp]
    """Each candidate's group. Candidates with the same BLEU and word error count share a group."""
    bleu: Floats
    """Each group's BLEU."""
    errors: Floats
    """Each group's word error count."""

    @classmethod
    def of(cls, bleu: Floats, errors: Floats) -> "Preferences":
        values, groups = np.unique(bleu + 1j * errors, return_inverse=True)
        return cls(groups, values.real, values.imag)

    def corrections(self, scores: Floats) -> Floats:
        """Each candidate's coefficient in the sum of the updates for all misranked pairs.

        A pair is misranked if the lower-scored candidate has the higher BLEU and no more errors.
        The update is the difference of their features, times the difference of their BLEU. Counting
        by group avoids a pass over every pair.
        """
        gains = np.maximum(self.bleu[:, None] - self.bleu, 0).astype(np.float32)
        gains *= self.errors[:, None] <= self.errors
        ranking = np.argsort(-scores, kind="stable")
        groups, ranks = self.groups[ranking], np.arange(len(scores))
        above = np.zeros((len(scores), len(gains)), dtype=np.float32)
        above[ranks, groups] = 1
        above = above.cumsum(axis=0)
        # A candidate gains over those ranked above it and loses to those below. Its losses are
        # summed over all candidates, so the losses to those above are added back.
        over_above = np.einsum("ij,ij->i", above, (gains + gains.T)[groups])
        coefficients = np.empty(len(scores))
        coefficients[ranking] = over_above - (above[-1] @ gains)[groups]
        return coefficients


@dataclass(frozen=True)
class Sample:
    features: Features
    preferences: Preferences


def train_voters(samples: Sequence[Sample], sets: Collection[str], rate: float) -> Voters:
    """Starts from the decoder's ranking.

    `rate` is the step of one epoch, in standard deviations of the decoder's scores.
    """
    keys, counts = np.unique(
        np.concatenate([_telling_keys(sample.features, sets) for sample in samples]),
        return_counts=True,
    )
    keys = keys[counts >= LEAST_SENTENCES]
    # Features without a weight share a last slot, which stays zero.
    slots = [
        np.where(np.isin(each.keys, keys), np.searchsorted(keys, each.keys), len(keys))
        for each in (sample.features for sample in samples)
    ]
    variances = np.array([sample.features.dense.var(axis=0) for sample in samples])
    variances = variances.sum(axis=0) / np.count_nonzero(variances, axis=0).clip(1)
    dense_rates = np.divide(1, variances, out=np.zeros(len(variances)), where=variances > 1e-8)
    step = rate / len(samples) * np.mean([sample.features.base.std() for sample in samples])
    step /= np.mean([_bleu_spread(sample) for sample in samples]) or 1

    dense, sparse = np.zeros(len(dense_rates)), np.zeros(len(keys) + 1)
    dense_voters, sparse_voters = [], []
    for _ in range(EPOCHS):
        for sample, at in zip(samples, slots, strict=True):
            features = sample.features
            scores = features.base + features.dense @ dense + features.sparse @ sparse[at]
            update = _without_shrinking(sample.preferences.corrections(scores), scores)
            update *= step / len(scores) ** 2
            dense += dense_rates * (update @ features.dense)
            sparse[at] += _SPARSE_RATE * (update @ features.sparse)
            sparse[-1] = 0
        dense_voters.append(dense.copy())
        sparse_voters.append(sparse[:-1].copy())
    return Voters(np.column_stack(dense_voters), keys, np.column_stack(sparse_voters))


def _without_shrinking(corrections: Floats, scores: Floats) -> Floats:
    """Removes from `corrections` the component that only opposes the present scores.

    Every misranked pair pulls against the scores, and no weights rank real lists perfectly. Left
    in, that pull would wear the decoder's score down to noise.
    """
    centred = scores - scores.mean()
    size = float(centred @ centred)
    return corrections - centred * float(corrections @ centred) / size if size else corrections


def _telling_keys(features: Features, sets: Collection[str]) -> NDArray[np.uint64]:
    """The keys of the sparse features in `sets` that differ among a list's candidates."""
    wanted = np.where(features.is_rule, "RU" in sets, "AL" in sets)
    varies = np.bincount(features.sparse.indices, minlength=len(wanted)) > 0
    return np.compress(wanted & varies, features.keys)


def _bleu_spread(sample: Sample) -> float:
    return float(sample.preferences.bleu[sample.preferences.groups].std())
