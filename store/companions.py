"""The files that score beside the grammar: language models, order model and rescorer."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from hiero.errors import ModelError
from hiero.lm import loading
from hiero.lm.words import lm_word
from hiero.search.decoder import LanguageModel, WordOrderModel
from hiero.search.features import CONTEXT_FEATURES, FeatureMap
from hiero.search.rescoring import SentenceScorer
from hiero.settings import ModelSettings
from hiero.store.folder import ModelFolder, Stamp, stamp


@dataclass(frozen=True)
class Companions:
    stamps: list[Stamp]
    features: FeatureMap
    language_models: list[LanguageModel]
    order_model: WordOrderModel | None
    load_rescorer: Callable[[], SentenceScorer]
    """Reads the file when first called."""


def companion_stamps(folder: ModelFolder) -> list[Stamp]:
    files = folder.lm, folder.class_lm, folder.word_classes, folder.order_model, folder.rescorer
    return list(map(stamp, files))


def load_companions(folder: ModelFolder, settings: ModelSettings) -> Companions:
    stamps = lm, class_lm, word_classes, order, rescorer = companion_stamps(folder)
    if not lm and settings.origin == "trained":
        raise ModelError(f"{folder.lm}: the language model is missing")
    language_models = [LanguageModel(loading.load(folder.lm), _speller(settings))] if lm else []
    context: tuple[str, ...] = ()
    if lm and class_lm and word_classes:
        from hiero.context.classes import WordClasses

        classes = WordClasses(folder.word_classes)
        language_models.append(LanguageModel(loading.load(folder.class_lm), classes.name))
        context += CONTEXT_FEATURES["class_lm"]
    order_model = None
    if order:
        from hiero.context.order import OrderModel

        order_model = OrderModel(folder.order_model)
        context += CONTEXT_FEATURES["order_model"]
    if rescorer:
        context += CONTEXT_FEATURES["rescorer"]
    load_rescorer = cache(partial(_load_rescorer, folder.rescorer))
    features = FeatureMap(settings, context)
    return Companions(stamps, features, language_models, order_model, load_rescorer)


def _load_rescorer(path: Path) -> SentenceScorer:
    from hiero.context.rescorer import Rescorer

    return Rescorer(path)


def _speller(settings: ModelSettings) -> Callable[[str], str]:
    if not settings.lm_escapes:
        return lm_word
    from hiero.formats.escaping import respell

    return lambda word: lm_word(respell(word, settings.lm_escapes))
