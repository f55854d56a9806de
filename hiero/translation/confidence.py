"""Estimates a translation's sentence chrF, by a logistic regression on what its search showed."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from hiero.checksums import replace_recorded
from hiero.errors import ModelError

Signals = Mapping[str, float]

DEFAULT_COEFFICIENTS = {
    "bias": -0.4,
    "fluency": 0.25,
    "rules": -1.38,
    "rare_rules": -0.75,
    "unknown": -2.49,
    "copied": 0.36,
    "recall": 2.15,
    "nearest": 0.47,
    "matches_agree": 0.45,
    "has_lessons": 0.0,
    "lessons_agree": 0.76,
    "lessons_disagree": -0.73,
    "lesson_similarity": -0.63,
    "posterior": 0.43,
    "least_posterior": 0.27,
    "lesson_support": 1.0,
    "marks": -0.48,
}
"""Fitted to dev and held-out messages in German and Russian, with tuned and untuned models."""
OF_A_VARIANT = 0.87
"""The confidence in a lesson that was adapted to other numbers, capitals or accelerators."""
OUT_OF_CONTEXT = 0.7
"""The confidence in a lesson that was taught only for another context than the request's."""
OF_A_COPY = 0.5
"""The confidence in a sentence that was copied as code or a name, since it may be neither."""
_LEAST, _MOST = 0.01, 0.99
"""Only a taught text is certain."""


@dataclass(frozen=True)
class Estimator:
    coefficients: Signals

    def confidence(self, found: Signals) -> float:
        total = sum(self.coefficients.get(name, 0.0) * value for name, value in found.items())
        return min(max((1 + math.tanh(total / 2)) / 2, _LEAST), _MOST)

    def save(self, path: Path) -> None:
        with replace_recorded(path) as unfinished:
            unfinished.write_text(json.dumps(dict(self.coefficients), indent=1), encoding="utf-8")

    @classmethod
    def load(cls, path: Path) -> Self:
        """The estimator that tuning stored, or else the default one."""
        try:
            found = json.loads(path.read_text(encoding="utf-8"))
            coefficients = {name: float(found[name]) for name in DEFAULT_COEFFICIENTS}
            if not math.isfinite(sum(coefficients.values()) ** 2):
                raise ValueError
        except FileNotFoundError:
            return cls(DEFAULT_COEFFICIENTS)
        except OSError as error:
            raise ModelError(f"{path}: {error.strerror}") from None
        except (ValueError, KeyError, TypeError, OverflowError, RecursionError):
            raise ModelError(f"{path}: is damaged; delete it, or tune the model again") from None
        return cls(coefficients)


DEFAULT_ESTIMATOR = Estimator(DEFAULT_COEFFICIENTS)
