"""Fits a model's estimate of confidence to a dev set."""

from collections.abc import Callable, Sequence

import numpy as np
from sacrebleu.metrics.chrf import CHRF

from hiero.model.model import Model
from hiero.pipelines.tuning.decoding import DevDecoder
from hiero.pipelines.tuning.dev_set import DevSentence
from hiero.translation.confidence import DEFAULT_COEFFICIENTS, Estimator, Signals
from hiero.tuning.logistic import fit_logistic

_PRIOR_STRENGTH = 30.0
"""Keeps the coefficients near the defaults, which hold for text unlike the dev set's too."""
_BIAS_STRENGTH = 1.0


def store_estimator(model: Model, decoder: DevDecoder, report: Callable[[str], None]) -> None:
    examples = list(filter(None, decoder.map(_example, "Fitting confidence")))
    if not examples:
        return
    estimator = fit_estimator(examples)
    estimator.save(model.project.folder.confidence)
    error = np.mean([abs(estimator.confidence(found) - score) for found, score in examples])
    report(f"Confidence: off by {error:.2f} on average, on {len(examples):,} dev sentences")


def fit_estimator(examples: Sequence[tuple[Signals, float]]) -> Estimator:
    """Fits the coefficients to each translation's signals and its chrF."""
    names = list(DEFAULT_COEFFICIENTS)
    signals = np.array([[found[name] for name in names] for found, _ in examples])
    scores = np.array([score for _, score in examples])
    strengths = np.array([_BIAS_STRENGTH if name == "bias" else _PRIOR_STRENGTH for name in names])
    prior = np.array([*DEFAULT_COEFFICIENTS.values()])
    rise = np.mean(signals @ (fit_logistic(signals, scores, prior, strengths) - prior))
    # A dev set is usually more like the corpus than the text is that users go on to teach. So a
    # rise in confidence holds beside lessons only as far as the dev set shows that it does.
    prior[names.index("has_lessons")] -= max(rise, 0.0)
    fitted = fit_logistic(signals, scores, prior, strengths).round(4).tolist()
    return Estimator(dict(zip(names, fitted, strict=True)))


def _example(model: Model, sentence: DevSentence) -> tuple[Signals, float] | None:
    """The signals of a translation and its chrF, unless the text is not one searched sentence."""
    found = model.project.signals(sentence.source)
    if found is None:
        return None
    text, signals = found
    return signals, CHRF().sentence_score(text, sentence.targets).score / 100
