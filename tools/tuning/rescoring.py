"""Fits the rescorer's weights, once those of the search are settled."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from hiero.files import replace_atomically
from hiero.search.rescoring import (
    RESCORING_FEATURES,
    contender_count,
    contenders,
    rescoring_features,
)
from hiero.search.weights import format_weights
from hiero.store.model import Model
from hiero.tools.tuning.decoding import DevDecoder
from hiero.tools.tuning.dev_set import DevSentence
from hiero.tools.tuning.options import TuneOptions
from hiero.tuning.bleu import Floats, bleu, bleu_statistics, length_ratio
from hiero.tuning.lists import Lists
from hiero.tuning.mira import mira
from hiero.tuning.optimization import optimize


def tune_rescoring(
    model: Model,
    decoder: DevDecoder,
    options: TuneOptions,
    search_bleu: float,
    report: Callable[[str], None],
) -> float:
    """Keeps the best of new weights, the stored ones and none, and returns its dev BLEU."""
    count = contender_count(options.beam)
    if count == 1 or not set(RESCORING_FEATURES).issubset(model.feature_names):
        return search_bleu
    stored = dict(model.weights)
    unused = stored | dict.fromkeys(RESCORING_FEATURES, 0.0)
    allowed = set(options.zeroed).isdisjoint(RESCORING_FEATURES)
    attempts = {"Stored rescorer weights": stored} if allowed and stored != unused else {}
    if allowed and options.context and options.rounds:
        lists = list(decoder.map(partial(_contenders, count), "Rescoring"))
        attempts["Rescorer"] = stored | _fit(lists, options.seed)

    best_bleu, best = search_bleu, unused if options.rounds else stored
    for label, weights in attempts.items():
        totals = np.sum(list(decoder.map(partial(_statistics, weights), label)), axis=0)
        score = float(bleu(totals))
        if is_best := score > best_bleu or not options.rounds:
            best_bleu, best = score, weights
        report(
            f"{label}: dev BLEU {score:.2f}, length ratio {length_ratio(totals):.3f}"
            f"{', kept' if is_best else ''}"
        )
    if best != stored:
        with replace_atomically(model.folder.weights) as path:
            path.write_text(format_weights(best), encoding="utf-8")
    return best_bleu


def _contenders(count: int, model: Model, sentence: DevSentence) -> tuple[Floats, Floats]:
    """Each one's search score and rescoring features, and its BLEU statistics."""
    nbest = model.search(sentence.source, count)
    ranks = contenders(model.rescorer, nbest, count)
    words = [nbest.words[rank] for rank in ranks]
    added = rescoring_features(model.rescorer, nbest.source, words)
    return np.column_stack([nbest.scores[ranks], added]), bleu_statistics(
        words, sentence.references
    )


def _fit(sentences: list[tuple[Floats, Floats]], seed: int) -> dict[str, float]:
    features, statistics = zip(*sentences, strict=True)
    lists = Lists(np.vstack(features), np.vstack(statistics), np.array(list(map(len, features))))
    random = np.random.default_rng(seed)
    search, *added = optimize(lists, np.ones(3), np.ones(3, bool), mira, random)
    # The search's weights stay as they are, so its score is the unit.
    weights = [float(f"{weight / search:.6g}") if search > 1e-3 else 0.0 for weight in added]
    return dict(zip(RESCORING_FEATURES, weights, strict=True))


def _statistics(weights: Mapping[str, float], model: Model, sentence: DevSentence) -> Floats:
    nbest = model.search(sentence.source, 1, weights=weights, rescore=True)
    best: Floats = bleu_statistics(nbest.words, sentence.references)[0]
    return best
