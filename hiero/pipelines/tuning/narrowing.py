"""Narrows a model's search as far as its dev set allows."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from hiero.checksums import remove_recorded
from hiero.model.model import Model
from hiero.pipelines.tuning.decoding import DevDecoder
from hiero.pipelines.tuning.dev_set import DevSentence
from hiero.pipelines.tuning.options import TuneOptions
from hiero.search.limits import FULL_SEARCH, SearchLimits
from hiero.settings import DecodeOptions
from hiero.tuning.bleu import Floats, bleu, bleu_statistics

FEWEST_SENTENCES = 300
"""On a smaller dev set, a narrow search would often seem as good by chance."""
_USUAL_LOSS = 0.1
_BEAMS = (20, 14, 9, 6, 4)


def narrow_search(
    model: Model,
    decoder: DevDecoder,
    options: TuneOptions,
    full_bleu: float,
    report: Callable[[str], None],
) -> float:
    """Stores the limits that suit the model's weights, and returns their dev BLEU.

    `full_bleu` is that of the full search.
    """
    project, settings = model.project, model.base.settings
    limits, score = FULL_SEARCH, full_bleu
    is_own_search = settings.grammar == "hierarchical" and settings.origin != "foreign"
    is_measured = options.beam == DecodeOptions.beam and len(decoder.sentences) >= FEWEST_SENTENCES
    if is_own_search and is_measured:

        def measure(limits: SearchLimits) -> float:
            found = decoder.map(partial(_statistics, limits), "Narrowing the search")
            return float(bleu(np.sum(list(found), axis=0)))

        loss = _USUAL_LOSS if options.max_loss is None else options.max_loss
        limits, score = narrowest(measure, full_bleu, loss)
        gaps = "" if limits.inner_gaps else " and no inner gaps"
        report(f"Search: a beam of {limits.beam}{gaps}, at dev BLEU {score:.2f}")
    if limits != FULL_SEARCH:
        limits.save(project.folder.search_limits)
    elif project.folder.search_limits.exists():
        remove_recorded(project.folder.search_limits)
    return score


def narrowest(
    measure: Callable[[SearchLimits], float], full_bleu: float, loss: float
) -> tuple[SearchLimits, float]:
    """The narrowest limits that lose at most `loss` BLEU, with their BLEU.

    The first beam that loses more ends the trials, lest a narrower one pass by chance.
    """
    kept = FULL_SEARCH, full_bleu
    trial = replace(FULL_SEARCH, inner_gaps=False)
    if (score := measure(trial)) >= full_bleu - loss:
        kept = trial, score
    for beam in _BEAMS:
        trial = replace(kept[0], beam=beam)
        if (score := measure(trial)) < full_bleu - loss:
            break
        kept = trial, score
    return kept


def _statistics(limits: SearchLimits, model: Model, sentence: DevSentence) -> Floats:
    project = model.project
    best = project.search(sentence.source, 1, limits=limits, rescore=True).best
    words = project.base.frontend.whole_words(best.words)
    found: Floats = bleu_statistics([words], sentence.references)[0]
    return found
