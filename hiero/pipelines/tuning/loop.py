"""Tunes a model from start to finish."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from threadpoolctl import threadpool_limits

from hiero.corpus.inputs import TextPair
from hiero.errors import InputError, ModelError
from hiero.model.model import Model
from hiero.pipelines.polarity import renew_polarity_of
from hiero.pipelines.tuning.confidence import store_estimator
from hiero.pipelines.tuning.decoding import Decoding, DevDecoder
from hiero.pipelines.tuning.dev_set import prepare_dev_set
from hiero.pipelines.tuning.narrowing import narrow_search
from hiero.pipelines.tuning.options import TuneOptions, TuneSummary
from hiero.pipelines.tuning.reranking import remove_stale_reranker, store_reranker
from hiero.pipelines.tuning.rounds import tune_weights
from hiero.pipelines.tuning.scorers import learn_missing_scorers
from hiero.processes import WorkerPool
from hiero.resources import Resources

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
    with Model(model_path, Decoding.within(resources, model_path, options.beam).options) as model:
        if not os.access(model_path, os.W_OK):
            raise ModelError(f"{model_path}: the folder is read-only, so it cannot be tuned")
        sentences = prepare_dev_set(pairs, model.base.frontend, report)
        project = model.project
        if project.store.database.writable:
            project.store.upgrade()
        if options.effort and (project.is_separate or model.base.settings.origin != "trained"):
            raise InputError(f"{model_path}: --effort needs a model with a corpus of its own")
        if project.is_separate:  # Its base is only read, and so gains no scorers.
            options = replace(options, context=False)
        elif not model.base.folder.polarity.exists():
            renew_polarity_of(model.base)
        if options.context and options.rounds:
            learn_missing_scorers(model.base, options, resources, report)
    decoding = Decoding.within(resources, model_path, options.beam)
    with WorkerPool(decoding.workers) as pool:
        # Each step opens the model as the last one left it.
        with Model(model_path, decoding.options) as model:
            decoder = DevDecoder(model, decoding, sentences, resources.progress, pool)
            summary = tune_weights(model, decoder, options, report)
            if options.rounds or options.max_loss is not None:
                narrowed = narrow_search(model, decoder, options, summary.dev_bleu, report)
                summary = replace(summary, dev_bleu=narrowed)
        with Model(model_path, decoding.options) as model:
            decoder = DevDecoder(model, decoding, sentences, resources.progress, pool)
            if options.rerank:
                summary = replace(summary, reranker_bleu=store_reranker(model, decoder, report))
            remove_stale_reranker(model, report)
            store_estimator(model, decoder, report)
    return summary
