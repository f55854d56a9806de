"""Hierarchical phrase-based machine translation that learns while it runs.

The names here are the whole public API. Each is imported when first used, to start quickly.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hiero.daemon.client import Client
    from hiero.errors import HieroError, InputError, ModelError, UnknownPairError
    from hiero.model.model import Model
    from hiero.pipelines.training.api import train
    from hiero.resources import Resources
    from hiero.settings import DecodeOptions, ModelSettings
    from hiero.translation.results import Translation, TranslationWarning

__all__ = [
    "Client",
    "DecodeOptions",
    "HieroError",
    "InputError",
    "Model",
    "ModelError",
    "ModelSettings",
    "Resources",
    "Translation",
    "TranslationWarning",
    "UnknownPairError",
    "train",
]

_MODULES = {
    "Client": "daemon.client",
    "DecodeOptions": "settings",
    "HieroError": "errors",
    "InputError": "errors",
    "Model": "model.model",
    "ModelError": "errors",
    "ModelSettings": "settings",
    "Resources": "resources",
    "Translation": "translation.results",
    "TranslationWarning": "translation.results",
    "UnknownPairError": "errors",
    "train": "pipelines.training.api",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module 'hiero' has no attribute {name!r}")
    return getattr(importlib.import_module(f"hiero.{_MODULES[name]}"), name)
