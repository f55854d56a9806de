"""Whether a reference is lost to the search, to the model or to a missing rule."""

import math
import tempfile
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import click

from hiero.corpus.parallel import read_parallel
from hiero.lm import loading
from hiero.lm.estimating.estimation import estimate
from hiero.lm.orders import ORDERS
from hiero.lm.words import lm_word
from hiero.model.model import Model
from hiero.model.project import Project
from hiero.resources import Resources
from hiero.search.decoder import Decoder
from hiero.search.scorers import LanguageModel
from hiero.search.sentence import Sentence
from hiero.settings import DecodeOptions
from hiero.tools.benchmarks.harness import options
from hiero.tools.benchmarks.harness.tables import print_table

FOUND, SEARCH_ERROR, MODEL_ERROR, OUT_OF_REACH = _OUTCOMES = (
    "Found",
    "Scores higher than the output",
    "Scores lower than the output",
    "Out of reach",
)
_LM_FEATURES = ("lm", "class_lm")
_FORCING_WEIGHTS = {"lm": 100.0, "class_lm": 0.0, "lm_unknown": -10_000.0}
_COPIES = 100
"""How often the guiding language model sees the reference, so that smoothing hardly matters."""
_TOLERANCE = 1e-3
"""Scores that differ by less than this count as equal."""


@click.command()
@options.model_argument
@options.source_option
@options.target_option
@click.option("--wide-beam", type=click.IntRange(1), default=300, show_default=True)
def losses(model: Path, source: Path, target: Path, wide_beam: int) -> None:
    """Force-decode the references, and search with a wide beam."""
    wide_options = DecodeOptions(beam=wide_beam)
    outcomes: Counter[str] = Counter()
    improved = 0
    with Model(model) as usual_model, Model(model, wide_options) as wide_model:
        usual, wide = usual_model.project, wide_model.project
        frontend = usual.base.frontend
        for line, translation in read_parallel((source, target)):
            sentence, reference = frontend.source(line), frontend.target(translation)
            if not (sentence.words and reference):
                continue
            words, score = _best(usual, sentence)
            improved += _best(wide, sentence)[1] > score + _TOLERANCE
            if words == reference:
                outcomes[FOUND] += 1
            elif (forced := _forced_score(wide, wide_options, sentence, reference)) is None:
                outcomes[OUT_OF_REACH] += 1
            else:
                outcomes[SEARCH_ERROR if forced > score + _TOLERANCE else MODEL_ERROR] += 1
    rows = [(f"Reference: {outcome.lower()}", outcomes[outcome]) for outcome in _OUTCOMES]
    rows.append((f"Beam {wide_beam} finds a higher score", improved))
    total = max(outcomes.total(), 1)
    print_table(("Outcome", "Sentences", "Share"), [(*r, f"{r[1] / total:.1%}") for r in rows])


def _best(project: Project, sentence: Sentence) -> tuple[tuple[str, ...], float]:
    with project.decoding() as decoder:
        best = decoder.search(sentence, 1).best
    return best.words, best.score


def _forced_score(
    project: Project, decoding: DecodeOptions, sentence: Sentence, reference: tuple[str, ...]
) -> float | None:
    """The model's score for the reference, or None if the search cannot produce it.

    The search is guided by a language model of the reference alone. The real language models'
    scores then replace the guide's.
    """
    store, scoring, weights = project.base.store, project.base.scoring, dict(project.weights)
    scorers = scoring.scorers
    with tempfile.TemporaryDirectory() as folder, store.reading():
        path = Path(folder, "lm.bin")
        estimate([reference] * _COPIES, max(ORDERS), path, Resources())
        guide = LanguageModel(loading.load_within(path, None), lm_word)
        others = [one for one in scorers.in_search if not isinstance(one[1], LanguageModel)]
        guided = replace(scorers, in_search=[(("lm",), guide), *others], after_search=())
        decoder = Decoder(store, store.settings, decoding, scoring.features, guided)
        store.sync_tiers_and_bans(decoder.grammar)
        decoder.use_weights(weights | _FORCING_WEIGHTS)
        found = decoder.search(sentence, 1)
    if found.best.words != reference:
        return None
    features = dict(zip(found.feature_names, found.best.features.tolist(), strict=True))
    features |= _lm_features(scorers.language_models, reference)
    return float(sum(value * weights.get(name, 0.0) for name, value in features.items()))


def _lm_features(models: Sequence[LanguageModel], words: Sequence[str]) -> dict[str, float]:
    features = {
        name: math.log(10) * _log10_score(lm, words)
        for name, lm in zip(_LM_FEATURES, models, strict=False)
    }
    unknown = sum(lm.spell(word) not in lm.model for lm in models[:1] for word in words)
    return features | {"lm_unknown": unknown}


def _log10_score(lm: LanguageModel, words: Sequence[str]) -> float:
    before, after, total = lm.model.new_state(), lm.model.new_state(), 0.0
    lm.model.BeginSentenceWrite(before)
    for word in (*map(lm.spell, words), "</s>"):
        total += lm.model.BaseScore(before, word, after)
        before, after = after, before
    return total
