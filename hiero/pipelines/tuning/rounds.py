"""Alternates decoding and optimising, and writes each better set of weights at once."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from hiero.checksums import replace_recorded
from hiero.errors import InputError
from hiero.grammar.defaults import LESSON_WEIGHTS, MEANING_WEIGHTS, PROJECT_SHIFTS, system_weights
from hiero.model.model import Model
from hiero.pipelines.tuning.decoding import DevDecoder
from hiero.pipelines.tuning.dev_set import DevSentence
from hiero.pipelines.tuning.options import TuneOptions, TuneSummary
from hiero.scorers.registry import SCORERS, learned_weights
from hiero.search.limits import FULL_SEARCH
from hiero.search.weights import format_weights, starting_weights
from hiero.tuning.bleu import Floats, Words, bleu, length_ratio
from hiero.tuning.length import LengthControl
from hiero.tuning.optimization import OPTIMIZERS, has_settled, optimize
from hiero.tuning.pool import BYTES_PER_CANDIDATE, Pool

Weights = Mapping[str, float]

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
    pool = Pool([sentence.references for sentence in decoder.sentences])
    affordable = decoder.spare_memory // BYTES_PER_CANDIDATE // len(decoder.sentences)
    size = min(options.nbest, max(affordable // (options.rounds + 1), _LEAST_NBEST))
    if "neural" in names:
        size = min(size, _NEURAL_NBEST)
    scores: list[float] = []

    def vector(weights: Weights) -> Floats:
        return np.array([weights[name] for name in names])

    def attempt(label: str, weights: Weights, pool: Pool, size: int, later: int) -> Floats:
        lists = decoder.map(partial(_search, weights, size), "Tuning", later)
        totals: Floats = np.sum([pool.add(at, *nbest) for at, nbest in enumerate(lists)], axis=0)
        score = float(bleu(totals))
        is_best = score > max(scores, default=-1)
        scores.append(score)
        if is_best and weights != model.project.weights:
            with replace_recorded(model.project.folder.weights, keeps_text=True) as path:
                path.write_text(format_weights(weights), encoding="utf-8")
        report(
            f"{label}: dev BLEU {score:.2f}, length ratio {length_ratio(totals):.3f},"
            f" {len(pool):,} candidates{', kept' if is_best else ''}"
        )
        return totals

    stored, first = (
        {name: 0.0 if name in options.zeroed else weights.get(name, 0.0) for name in names}
        for weights in (model.project.weights, _starting_weights(model, options))
    )
    if first != stored and not _is_untuned(model):
        # The stored weights' lists lack the new scorers' values, so they stay out of the pool.
        apart = Pool([sentence.references for sentence in decoder.sentences])
        attempt("Stored weights", stored, apart, 1, options.rounds + 1)
    control = LengthControl(model.base.scoring.features.scale(first))
    sets_length = options.rounds and "words" in names and "words" not in options.zeroed

    def decode_round(number: int, weights: dict[str, float]) -> tuple[dict[str, float], Floats]:
        """Decodes with the weights, and again with another word bonus if the length is far off."""
        later = options.rounds - number
        totals = attempt(f"Round {number}", weights, pool, size, later)
        ratio = length_ratio(totals)
        if sets_length and (step := control.step(ratio)):
            weights = {**weights, "words": float(f"{weights['words'] + step:.6g}")}
            totals = attempt(f"Round {number}, length corrected", weights, pool, size, later)
            control.observe(step, length_ratio(totals) - ratio)
        return weights, totals

    first, decoded = decode_round(0, first)

    optimizer, random = OPTIMIZERS[options.method], np.random.default_rng(options.seed)
    ceilings = np.array([first[name] if name in MEANING_WEIGHTS else np.inf for name in names])
    weights, rounds = first, 0
    while rounds < options.rounds:
        lists = pool.lists()
        start = vector(first if options.method == "risk" else weights)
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
        weights, decoded = decode_round(rounds, weights)
    return TuneSummary(dev_bleu=max(scores), start_bleu=scores[0], rounds=rounds)


def _search(
    weights: Weights, size: int, model: Model, sentence: DevSentence
) -> tuple[list[Words], Floats]:
    """A sentence's n-best translations, in whole words, and their feature values."""
    project = model.project
    nbest = project.search(sentence.source, size, weights=weights, limits=FULL_SEARCH, rescore=True)
    whole_words = project.base.frontend.whole_words
    return [whole_words(one.words) for one in nbest.hypotheses], nbest.feature_matrix()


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
