"""Alternates decoding and optimising, and writes each better set of weights at once."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from hiero.errors import InputError
from hiero.files import replace_atomically
from hiero.search.results import NBest
from hiero.search.weights import default_weights, format_weights
from hiero.store.model import Model
from hiero.tools.tuning.decoding import DevDecoder
from hiero.tools.tuning.dev_set import DevSentence
from hiero.tools.tuning.options import TuneOptions, TuneSummary
from hiero.tuning.bleu import bleu, length_ratio
from hiero.tuning.optimization import OPTIMIZERS, optimize
from hiero.tuning.pool import Pool

Weights = Mapping[str, float]

_SETTLED = 0.02
"""Tuning stops when a round adds less than this share to the pool."""


def tune_weights(
    model: Model, decoder: DevDecoder, options: TuneOptions, report: Callable[[str], None]
) -> TuneSummary:
    names = model.feature_names
    for name in options.zeroed:
        if name not in names:
            raise InputError(f"cannot hold {name!r} at zero: the model has no such feature")
    tunable = np.array([name not in options.zeroed for name in names])
    pool = Pool([sentence.references for sentence in decoder.sentences])
    scores: list[float] = []

    def attempt(label: str, weights: Weights) -> None:
        lists = decoder.map(partial(_search, weights, options.nbest), label)
        totals = np.sum([pool.add(at, nbest) for at, nbest in enumerate(lists)], axis=0)
        score = float(bleu(totals))
        is_best = score > max(scores, default=-1)
        scores.append(score)
        if is_best and weights != model.weights:
            with replace_atomically(model.folder.weights) as path:
                path.write_text(format_weights(weights), encoding="utf-8")
        report(
            f"{label}: dev BLEU {score:.2f}, length ratio {length_ratio(totals):.3f},"
            f" {len(pool):,} candidates{', kept' if is_best else ''}"
        )

    stored = {name: 0.0 if name in options.zeroed else model.weights[name] for name in names}
    weights = stored | _new_context_weights(model, options)
    if weights != stored and not _is_untuned(model):
        attempt("Stored weights", stored)
    attempt("Round 0", weights)

    optimizer, random = OPTIMIZERS[options.method], np.random.default_rng(options.seed)
    rounds = 0
    while rounds < options.rounds:
        rounds, size = rounds + 1, len(pool)
        start = np.array([weights[name] for name in names])
        found = optimize(pool.lists(), start, tunable, optimizer, random)
        # What is decoded is what weights.txt will hold, to the digit.
        weights = {name: float(f"{value:.6g}") for name, value in zip(names, found, strict=True)}
        attempt(f"Round {rounds}", weights)
        if len(pool) < size * (1 + _SETTLED):
            break
    return TuneSummary(dev_bleu=max(scores), start_bleu=scores[0], rounds=rounds)


def _search(weights: Weights, size: int, model: Model, sentence: DevSentence) -> NBest:
    return model.search(sentence.source, size, weights=weights)


def _new_context_weights(model: Model, options: TuneOptions) -> dict[str, float]:
    """Starting weights for the context features that have none yet."""
    if not options.context or not options.rounds:
        return {}
    plain = default_weights(model.settings)
    return {
        name: weight
        for name, weight in default_weights(model.settings, context=True).items()
        if name not in (*plain, *options.zeroed) and model.weights.get(name) == 0
    }


def _is_untuned(model: Model) -> bool:
    defaults = default_weights(model.settings)
    return all(weight == defaults.get(name, 0) for name, weight in model.weights.items())
