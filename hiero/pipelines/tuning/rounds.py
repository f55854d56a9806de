"""Alternates decoding and optimising."""

from collections.abc import Callable

import numpy as np

from hiero.errors import InputError
from hiero.grammar.defaults import LESSON_WEIGHTS, MEANING_WEIGHTS, PROJECT_SHIFTS, system_weights
from hiero.model.model import Model
from hiero.pipelines.tuning.decoding import DevDecoder
from hiero.pipelines.tuning.options import TuneOptions, TuneSummary
from hiero.pipelines.tuning.passes import Passes, Weights
from hiero.scorers.registry import SCORERS, learned_weights
from hiero.search.weights import starting_weights
from hiero.tuning.bleu import Floats, length_ratio
from hiero.tuning.length import LengthControl
from hiero.tuning.optimization import OPTIMIZERS, has_levelled_off, has_settled, optimize
from hiero.tuning.pool import BYTES_PER_CANDIDATE

_LEAST_NBEST = 10
_NEURAL_NBEST = 15
"""A neural model scores every candidate, which takes most of a round's time."""


def tune_weights(
    model: Model, decoder: DevDecoder, options: TuneOptions, report: Callable[[str], None]
) -> TuneSummary:
    names = model.base.feature_names
    for name in options.zeroed:
        if name not in names:
            raise InputError(f"cannot hold {name!r} at zero: the model has no such feature")
    tunable = np.array([name not in options.zeroed for name in names])
    affordable = decoder.spare_memory // BYTES_PER_CANDIDATE // len(decoder.sentences)
    size = min(options.nbest, max(affordable // (options.rounds + 1), _LEAST_NBEST))
    if "neural" in names:
        size = min(size, _NEURAL_NBEST)
    passes = Passes(model, decoder, size, report)

    def vector(weights: Weights) -> Floats:
        return np.array([weights[name] for name in names])

    stored, first = (
        {name: 0.0 if name in options.zeroed else weights.get(name, 0.0) for name in names}
        for weights in (model.project.weights, _starting_weights(model, options))
    )
    if first != stored and not _is_untuned(model):
        # The stored weights' lists lack the new scorers' values, so they stay out of the pool.
        passes.score_apart("Stored weights", stored, options.rounds + 1)
    control = None
    if options.rounds and "words" in names and "words" not in options.zeroed:
        control = LengthControl(model.base.scoring.features.scale(first))
    corrected, decoded = passes.decode("Round 0", first, control, options.rounds)

    optimizer, random = OPTIMIZERS[options.method], np.random.default_rng(options.seed)
    ceilings = np.array([first[name] if name in MEANING_WEIGHTS else np.inf for name in names])
    weights, rounds = corrected, 0
    while rounds < options.rounds:
        lists = passes.pool.lists()
        start = vector(corrected if options.method == "risk" else weights)
        found = np.minimum(optimize(lists, start, tunable, optimizer, random), ceilings)
        if rounds and has_settled(lists, vector(weights), found, length_ratio(decoded)):
            break
        # Rounding first makes the weights that are scored exactly those that weights.txt gets.
        weights = {name: float(f"{value:.6g}") for name, value in zip(names, found, strict=True)}
        if "lesson_lm" not in options.zeroed:
            # This weight follows that of the language model, with which it is interpolated.
            del weights["lesson_lm"]
            weights = model.base.scoring.features.complete(weights)
        rounds += 1
        best = max(passes.scores)
        later = options.rounds - rounds
        weights, decoded = passes.decode(f"Round {rounds}", weights, control, later)
        if rounds > 1 and has_levelled_off(best, passes.scores[-1], len(decoder.sentences)):
            break
    return TuneSummary(dev_bleu=max(passes.scores), start_bleu=passes.scores[0], rounds=rounds)


def _starting_weights(model: Model, options: TuneOptions) -> Weights:
    """The stored weights, or a fresh start if a learned scorer has no weights yet.

    A fresh start gives zero weights to the scorers that are no longer learned.
    """
    weights, features = model.project.weights, model.base.scoring.features
    if options.rounds and _borrows_weights(model):
        scale = features.scale(weights)
        return {name: weights[name] + scale * PROJECT_SHIFTS.get(name, 0) for name in weights}
    has_new_scorer = any(
        scorer.learn
        and set(scorer.features) <= set(features.names)
        and not any(map(weights.get, scorer.features))
        for scorer in SCORERS
    )
    if not (options.context and options.rounds and has_new_scorer):
        return weights
    usual = starting_weights(model.base.settings, learned_weights())
    # A dev set cannot tune the lessons' weights, so `complete` scales them to the others.
    return features.complete(
        {name: weight for name, weight in usual.items() if name not in LESSON_WEIGHTS}
    )


def _borrows_weights(model: Model) -> bool:
    return model.project.is_separate and not model.project.folder.weights.exists()


def _is_untuned(model: Model) -> bool:
    """The lessons' weights are not compared, since their defaults differ between releases."""
    defaults, weights = system_weights(model.base.settings), model.project.weights
    return all(weights[name] == defaults.get(name, 0) for name in weights.keys() - LESSON_WEIGHTS)
