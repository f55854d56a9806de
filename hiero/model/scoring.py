"""Opens the files that score beside the grammar: the language model and the scorers."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from hiero.errors import ModelError
from hiero.files import Stamp, stamp
from hiero.grammar.defaults import NEURAL_WEIGHTS
from hiero.lm import loading
from hiero.lm.words import lm_word
from hiero.meaning.polarity import Polarity
from hiero.model.files import memory
from hiero.model.files.folder import ModelFolder
from hiero.model.files.neural_link import read_attachment
from hiero.scorers.neural.attachment import Attachment
from hiero.scorers.registry import SCORERS
from hiero.search.features import FeatureMap
from hiero.search.rescoring import SentenceScorer
from hiero.search.scorers import DecoderScorers, FeatureNames, LanguageModel, SearchScorer
from hiero.settings import DecodeOptions, ModelSettings

if TYPE_CHECKING:
    from hiero.scorers.neural.opinion import SecondOpinion


@dataclass(frozen=True, eq=False)
class Scoring:
    """A base's open scoring files. If one of them changes, all are opened again."""

    stamps: list[Stamp]
    """The `scoring_stamps` from just before the files were opened."""
    features: FeatureMap
    scorers: DecoderScorers
    plan: memory.Plan
    """How the memory budget is shared out beside these files."""


def scoring_stamps(folder: ModelFolder) -> list[Stamp]:
    return list(map(stamp, _files(folder)))


def _files(folder: ModelFolder) -> tuple[Path, ...]:
    return folder.lm, folder.polarity, folder.neural_link, *folder.scorer_files


def open_scoring(
    folder: ModelFolder,
    settings: ModelSettings,
    options: DecodeOptions,
    attachment: Attachment | None,
    open_neural: Callable[[Attachment], SecondOpinion],
) -> Scoring:
    """`attachment` is a project's own neural model, which takes the place of the folder's."""
    stamps = scoring_stamps(folder)
    attachment = attachment or read_attachment(folder)
    found = {path for path, one in zip(_files(folder), stamps, strict=True) if one}
    has_lm = folder.lm in found
    if not has_lm and not settings.is_imported:
        raise ModelError(f"{folder.lm}: the language model is missing")
    # The native search takes its first n-gram model for that of words, so others need that one.
    present = [
        scorer
        for scorer in SCORERS
        if found.issuperset(scorer.paths(folder.path)) and (has_lm or not scorer.lm_files)
    ]
    plan = memory.plan(folder, options, attachment)
    open_lm = partial(loading.load_within, cache_bytes=plan.lm_cache_bytes)
    in_search: list[tuple[FeatureNames, SearchScorer]] = []
    if has_lm:
        in_search.append((("lm",), LanguageModel(open_lm(folder.lm), _speller(settings))))
    in_search += [
        (scorer.features, scorer.open_for_search(folder.path, open_lm))
        for scorer in present
        if scorer.open_for_search
    ]
    after_search: list[tuple[FeatureNames, Callable[[], SentenceScorer]]] = [
        (scorer.features, cache(partial(scorer.open_for_rescoring, folder.path)))
        for scorer in present
        if scorer.open_for_rescoring
    ]
    names = [name for scorer in present for name in scorer.features]
    neural = attachment and cache(partial(open_neural, attachment))
    if neural:
        after_search.append((("neural", "neural_tokens"), neural))
        names += NEURAL_WEIGHTS
    return Scoring(
        stamps,
        FeatureMap(settings, tuple(names)),
        DecoderScorers(
            in_search,
            after_search,
            any(one.sees_source_context for one in present),
            any(one.narrows_search for one in present),
            (lambda words: neural().proposals(words)) if neural else None,
            Polarity.load(folder.polarity) if folder.polarity in found else None,
        ),
        plan,
    )


def _speller(settings: ModelSettings) -> Callable[[str], str]:
    if not settings.lm_escapes:
        return lm_word
    from hiero.interop.escaping import respell

    return lambda word: lm_word(respell(word, settings.lm_escapes))
