"""Which features each kind of model has, and how they map to the native decoder's."""

from collections import Counter
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from hiero._native import FEATURES, RULE_FEATURES, STATEFUL_FEATURES
from hiero.grammar.defaults import (
    BAN,
    LESSON_WEIGHTS,
    LM_WEIGHT,
    MEANING_WEIGHTS,
    NEURAL_WEIGHTS,
    NEWER_LESSON_WEIGHTS,
    system_weights,
)
from hiero.grammar.features import rule_feature_names
from hiero.settings import ModelSettings

LANGUAGE_FEATURES = ("lm", "class_lm", "joint_words")
"""The log probabilities of the output's words, whose weights set the scale of the scores."""
_OF_WORDS = frozenset(
    map(
        FEATURES.index,
        (
            "words",
            *("lm_unknown", "joints", "hyphens"),
            *LANGUAGE_FEATURES,
            *("joint_links", "joint_dropped"),
            *STATEFUL_FEATURES,
        ),
    )
)
"""The native features that depend on the output's words, and not on the rules that wrote them."""


_NEWEST_FIRST = (
    NEURAL_WEIGHTS,
    ("reverse_words", "reverse_links", "other_forms"),
    NEWER_LESSON_WEIGHTS,
    MEANING_WEIGHTS,
)
"""The groups of features that came after the first release's."""


class FeatureMap:
    """Converts between a model's features and the native decoder's.

    Each of the model's features is a sum of scaled native ones. Only a model that was imported from
    another system has scales other than 1.
    """

    def __init__(self, settings: ModelSettings, scorer_features: tuple[str, ...] = ()) -> None:
        terms = [(number, name, 1.0) for number, name in rule_feature_names(settings).items()]
        if settings.origin == "foreign":
            terms += [(FEATURES.index(a), b, scale) for a, b, scale in settings.feature_aliases]
            terms += [(FEATURES.index(name), name, 1.0) for name in LESSON_WEIGHTS]
            self.names = tuple({name: None for _, name, _ in terms})
        else:
            own = (*system_weights(settings), *scorer_features)
            searched = [name for name in own if name in FEATURES and name not in RULE_FEATURES]
            terms += [(FEATURES.index(name), name, 1.0) for name in searched]
            # Programs read n-best lists by column, so the newest features go last.
            names = dict.fromkeys((*own, *settings.rule_features))
            self.names = tuple(
                sorted(names, key=lambda name: [name in group for group in _NEWEST_FIRST])
            )
        columns = {name: column for column, name in enumerate(self.names)}
        uses = Counter(number for number, _, _ in terms)
        self._carriers = {name: (n, scale) for n, name, scale in terms if uses[n] == 1 and scale}
        self._of_words = {name for number, name, _ in terms if number in _OF_WORDS}
        self._native_size = len(FEATURES) + len(settings.rule_features)
        self._scales = np.zeros((self._native_size, len(self.names)))
        for number, name, scale in terms:
            self._scales[number, columns[name]] += scale

    def vector(self, weights: Mapping[str, float]) -> NDArray[np.float64]:
        return np.array([weights.get(name, 0.0) for name in self.names], dtype=np.float64)

    def complete(self, weights: Mapping[str, float]) -> dict[str, float]:
        """A weight for every feature.

        A missing weight is zero, except those of lessons, faults of meaning and a neural model,
        which are their defaults scaled by the language models' weights. `lesson_lm` is capped at
        the weight of `lm`: any more would reward a lesson's words for being rare, so that padding
        would pay.
        """
        native, scale = self.native_weights(self.vector(weights)), self.scale(weights)
        usual = {
            name: weight * (scale if scale and weight > BAN else 1)
            for name, weight in (LESSON_WEIGHTS | MEANING_WEIGHTS | NEURAL_WEIGHTS).items()
        }
        if "lesson_rules" in weights:  # An older model's weights were chosen without these.
            usual |= dict.fromkeys(NEWER_LESSON_WEIGHTS, 0.0)
        found = {name: weights.get(name, usual.get(name, 0.0)) for name in self.names}
        if (lm := native[FEATURES.index("lm")]) > 0:
            found["lesson_lm"] = min(found["lesson_lm"], lm)
        return found

    def scale(self, weights: Mapping[str, float]) -> float:
        """The language models' weights together, over the default weight of one."""
        native = self.native_weights(self.vector(weights))
        return sum(abs(native[FEATURES.index(name)]) for name in LANGUAGE_FEATURES) / LM_WEIGHT

    def native_weights(self, weights: NDArray[np.float64]) -> list[float]:
        return [float(weight) for weight in np.einsum("nf,f->n", self._scales, weights)]

    def beyond_words(self, values: NDArray[np.float64]) -> dict[str, float]:
        """A translation's feature values, less those that its words would get in a `Term`."""
        return {
            name: value
            for name, value in zip(self.names, values.tolist(), strict=True)
            if value and name not in self._of_words
        }

    def to_native(self, values: Mapping[str, float]) -> list[tuple[int, float]]:
        """The (number, value) of the native features that `from_native` turns into `values`."""
        return [
            (number, value / scale)
            for name, value in values.items()
            if value and name in self._carriers
            for number, scale in [self._carriers[name]]
        ]

    def from_native(self, values: bytes) -> NDArray[np.float64]:
        """The model's features from packed native ones. The shape is (translations, features)."""
        native = np.frombuffer(values, dtype=np.float64).reshape(-1, self._native_size)
        # This avoids BLAS, whose rounding would depend on the length of the list.
        features: NDArray[np.float64] = np.einsum("tn,nf->tf", native, self._scales)
        return features
