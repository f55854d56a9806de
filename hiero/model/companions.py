"""The files that score beside the grammar: language models, networks and morphology."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

from hiero.errors import ModelError
from hiero.files import Stamp, stamp
from hiero.lm import loading
from hiero.lm.words import lm_word
from hiero.model import memory
from hiero.model.folder import ModelFolder
from hiero.search.decoder import LanguageModel, SearchedJointModel, WordOrderModel
from hiero.search.features import CONTEXT_FEATURES, FeatureMap
from hiero.search.guessing import WordReader
from hiero.search.rescoring import SentenceScorer
from hiero.settings import DecodeOptions, ModelSettings


@dataclass(frozen=True)
class Companions:
    stamps: list[Stamp]
    features: FeatureMap
    language_models: list[LanguageModel]
    joint_model: SearchedJointModel | None
    order_model: WordOrderModel | None
    rescorers: dict[str, Callable[[], SentenceScorer]]
    """Each reads its file when first called."""
    load_morphology: Callable[[], WordReader] | None
    options: DecodeOptions
    """With the cache that is left of the memory once these have their share."""


def companion_stamps(folder: ModelFolder) -> list[Stamp]:
    return list(map(stamp, (folder.lm, *folder.context_models)))


def load_companions(
    folder: ModelFolder, settings: ModelSettings, options: DecodeOptions
) -> Companions:
    stamps = companion_stamps(folder)
    lm, class_lm, word_classes, joint, channel, order, rescorer = stamps
    if not lm and not settings.is_imported:
        raise ModelError(f"{folder.lm}: the language model is missing")
    plan = memory.plan(folder, options)
    load = partial(loading.load_within, cache_bytes=plan.lm_cache_bytes)
    language_models = [LanguageModel(load(folder.lm), _speller(settings))] if lm else []
    context: tuple[str, ...] = ()
    if lm and class_lm and word_classes:
        from hiero.scorers.classes import WordClasses

        classes = WordClasses(folder.word_classes)
        language_models.append(LanguageModel(load(folder.class_lm), classes.name))
        context += CONTEXT_FEATURES["class_lm"]
    joint_model = None
    if joint:
        from hiero.scorers.joint.model import JointModel

        joint_model = JointModel(folder.joint_model)
        context += CONTEXT_FEATURES["joint_model"]
    order_model = None
    if order:
        from hiero.scorers.format_2.order import OrderModel

        order_model = OrderModel(folder.order_model)
        context += CONTEXT_FEATURES["order_model"]
    rescorers: dict[str, Callable[[], SentenceScorer]] = {}
    if rescorer:
        rescorers["rescorer"] = cache(partial(_load_rescorer, folder.rescorer))
    if channel:
        rescorers["channel_model"] = cache(partial(_load_channel_model, folder.channel_model))
    context += tuple(feature for name in rescorers for feature in CONTEXT_FEATURES[name])
    features = FeatureMap(settings, context)
    options = replace(options, cache_bytes=plan.cache_bytes)
    reader = (
        cache(partial(_load_morphology, folder.morphology)) if folder.morphology.exists() else None
    )
    return Companions(
        stamps, features, language_models, joint_model, order_model, rescorers, reader, options
    )


def _load_morphology(path: Path) -> WordReader:
    from hiero.text.morphology import Morphology

    return Morphology.load(path)


def _load_channel_model(path: Path) -> SentenceScorer:
    from hiero.scorers.channel import ChannelModel

    return ChannelModel(path)


def _load_rescorer(path: Path) -> SentenceScorer:
    from hiero.scorers.format_2.rescorer import Rescorer

    return Rescorer(path)


def _speller(settings: ModelSettings) -> Callable[[str], str]:
    if not settings.lm_escapes:
        return lm_word
    from hiero.interop.escaping import respell

    return lambda word: lm_word(respell(word, settings.lm_escapes))
