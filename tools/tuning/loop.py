"""Tunes a model from start to finish."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from threadpoolctl import threadpool_limits

from hiero.corpus.reading import TextPair
from hiero.errors import ModelError
from hiero.resources import Resources
from hiero.settings import DecodeOptions
from hiero.store.model import Model
from hiero.tools.tuning.context import learn_missing_context
from hiero.tools.tuning.decoding import DevDecoder
from hiero.tools.tuning.dev_set import prepare_dev_set
from hiero.tools.tuning.options import TuneOptions, TuneSummary
from hiero.tools.tuning.reranking import remove_stale_reranker, store_reranker
from hiero.tools.tuning.rescoring import tune_rescoring
from hiero.tools.tuning.rounds import tune_weights

__all__ = ["TuneOptions", "TuneSummary", "tune"]


def tune(
    model_path: Path,
    pairs: Sequence[TextPair],
    options: TuneOptions,
    resources: Resources,
    report: Callable[[str], None],
) -> TuneSummary:
    """Leaves the model with the weights that did best on `pairs`. `report` is told each step."""
    # On a busy machine BLAS's threads spin for each other, and take many times as long as one.
    with threadpool_limits(1, "blas"):
        return _tune(model_path, pairs, options, resources, report)


def _tune(
    model_path: Path,
    pairs: Sequence[TextPair],
    options: TuneOptions,
    resources: Resources,
    report: Callable[[str], None],
) -> TuneSummary:
    decoding = DecodeOptions(beam=options.beam)
    with Model(model_path, decoding) as model:
        if not os.access(model_path, os.W_OK):
            raise ModelError(f"{model_path}: the folder is read-only, so it cannot be tuned")
        sentences = prepare_dev_set(pairs, model.frontend, report)
        if options.context and options.rounds:
            learn_missing_context(model, resources, report)
    # Each step opens the model as the last one left it.
    with Model(model_path, decoding) as model:
        decoder = DevDecoder(model, decoding, sentences, resources)
        summary = tune_weights(model, decoder, options, report)
        rescored = tune_rescoring(model, decoder, options, summary.dev_bleu, report)
        summary = replace(summary, dev_bleu=rescored)
    with Model(model_path, decoding) as model:
        if options.rerank:
            decoder = DevDecoder(model, decoding, sentences, resources)
            summary = replace(summary, reranker_bleu=store_reranker(model, decoder, report))
        remove_stale_reranker(model, report)
    return summary
