"""The features that a stored rule brings with it."""

from hiero._native import FEATURES, RULE_FEATURES
from hiero.grammar.defaults import system_weights
from hiero.settings import ModelSettings


def rule_feature_names(settings: ModelSettings) -> dict[int, str]:
    """The names of a stored rule's features, by the numbers that native code gives them."""
    if settings.is_imported:
        return dict(enumerate(settings.rule_features, len(FEATURES)))
    used = system_weights(settings)
    return {FEATURES.index(name): name for name in RULE_FEATURES if name in used}
