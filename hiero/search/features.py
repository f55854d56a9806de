"""Which features each kind of model has, and how they map to the native decoder's."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from hiero._native import FEATURES
from hiero.search.defaults import system_weights
from hiero.search.rescoring import RESCORING_FEATURES
from hiero.settings import ModelSettings

CONTEXT_FEATURES = {
    "class_lm": ("class_lm",),
    "order_model": ("order_near", "order_far"),
    "rescorer": RESCORING_FEATURES,
}
"""The features that come with each model that tuning learns."""
_FIRST_SEARCH_FEATURE = FEATURES.index("words")


def rule_feature_names(settings: ModelSettings) -> dict[int, str]:
    """The features that a stored rule brings with it, by their native numbers."""
    if settings.origin != "trained":
        return dict(enumerate(settings.rule_features, len(FEATURES)))
    used = system_weights(settings)
    return {n: name for n, name in enumerate(FEATURES[:_FIRST_SEARCH_FEATURE]) if name in used}


class FeatureMap:
    """A model's features are sums of scaled native ones; only imported models need the scales."""

    def __init__(self, settings: ModelSettings, context: tuple[str, ...] = ()) -> None:
        terms = [(number, name, 1.0) for number, name in rule_feature_names(settings).items()]
        if settings.origin == "foreign":
            terms += [(FEATURES.index(a), b, scale) for a, b, scale in settings.feature_aliases]
            self.names = tuple({name: None for _, name, _ in terms})
        else:
            own = (*system_weights(settings), *context)
            searched = [name for name in own if name in FEATURES[_FIRST_SEARCH_FEATURE:]]
            terms += [(FEATURES.index(name), name, 1.0) for name in searched]
            self.names = tuple(dict.fromkeys((*own, *settings.rule_features)))
        columns = {name: column for column, name in enumerate(self.names)}
        self._native_size = len(FEATURES) + len(settings.rule_features)
        self._native = np.array([number for number, _, _ in terms], dtype=np.intp)
        self._columns = np.array([columns[name] for _, name, _ in terms], dtype=np.intp)
        self._scales = np.array([scale for _, _, scale in terms], dtype=np.float64)

    def vector(self, weights: Mapping[str, float]) -> NDArray[np.float64]:
        return np.array([weights.get(name, 0.0) for name in self.names], dtype=np.float64)

    def native_weights(self, weights: NDArray[np.float64]) -> list[float]:
        native = np.zeros(self._native_size)
        np.add.at(native, self._native, weights[self._columns] * self._scales)
        return [float(weight) for weight in native]

    def from_native(self, values: bytes) -> NDArray[np.float64]:
        """Shape (translations, features)."""
        native = np.frombuffer(values, dtype=np.float64).reshape(-1, self._native_size)
        features = np.zeros((len(native), len(self.names)))
        np.add.at(features.T, self._columns, (native[:, self._native] * self._scales).T)
        return features
