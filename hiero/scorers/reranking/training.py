"""Trains a reranker, choosing its feature sets and learning rate by cross-validation."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from hiero.metrics.error_rates import nearest_edits
from hiero.scorers.reranking.candidates import WordModels
from hiero.scorers.reranking.features import FEATURE_SETS, Features, extract_features
from hiero.scorers.reranking.perceptron import Preferences, Sample, train_voters
from hiero.scorers.reranking.reranker import Voters
from hiero.search.results import NBest
from hiero.tuning.bleu import Floats, Words, bleu, bleu_statistics

LIST_SIZE = 1000
FOLDS = 3
RATES = (0.1, 0.7)


@dataclass(frozen=True)
class DevList:
    """What training keeps of one dev sentence's n-best list."""

    features: Features
    statistics: Floats
    errors: Floats

    @classmethod
    def of(
        cls, nbest: NBest, scored: Sequence[Words], references: Sequence[Words], model: WordModels
    ) -> "DevList":
        """`scored` has each translation cut into words as the references are."""
        return cls(
            extract_features(nbest, model, FEATURE_SETS, nbest.feature_names),
            bleu_statistics(scored, references),
            np.array([nearest_edits(words, references)[0] for words in scored]),
        )


@dataclass(frozen=True)
class Trained:
    feature_sets: tuple[str, ...]
    voters: Voters
    held_out_bleu: float
    """The dev BLEU when each sentence is reranked by voters that were trained without it."""
    base_bleu: float


def train_reranker(lists: Sequence[DevList]) -> Trained:
    """Needs at least `FOLDS` lists. If settings do equally well, the simplest is taken."""
    totals = np.sum([each.statistics[0] for each in lists], axis=0)
    samples = [_sample(each, totals) for each in lists]
    choices = product((FEATURE_SETS[:count] for count in (1, 2, 3)), RATES)
    held_out = {choice: _cross_validate(lists, samples, *choice) for choice in choices}
    sets, rate = max(held_out, key=held_out.__getitem__)
    voters = train_voters(samples, sets, rate)
    return Trained(sets, voters, held_out[sets, rate], float(bleu(totals)))


def _sample(dev: DevList, totals: Floats) -> Sample:
    """A candidate's BLEU is the dev set's, with that candidate in place of the decoder's best."""
    scores = bleu(totals - dev.statistics[0] + dev.statistics)
    return Sample(dev.features, Preferences.of(scores, dev.errors))


def _cross_validate(
    lists: Sequence[DevList], samples: Sequence[Sample], sets: tuple[str, ...], rate: float
) -> float:
    winners = []
    for fold in range(FOLDS):
        others = [sample for at, sample in enumerate(samples) if at % FOLDS != fold]
        voters = train_voters(others, sets, rate)
        winners += [
            dev.statistics[voters.votes(dev.features).argmax()] for dev in lists[fold::FOLDS]
        ]
    return float(bleu(np.sum(winners, axis=0)))
