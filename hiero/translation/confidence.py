"""Estimates a translation's sentence chrF, by a logistic regression on what its search showed."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from hiero.errors import ModelError
from hiero.files import replace_atomically

Signals = Mapping[str, float]

DEFAULT_COEFFICIENTS = {
    "bias": 0.0,
    "fluency": 0.44,
    "growth": 0.57,
    "odd_growth": -0.71,
    "seams": -0.87,
    "unseen_targets": -1.06,
    "rare_sources": -0.57,
    "similarity": -0.49,
    "posterior": 0.52,
    "least_posterior": 0.4,
    "agreement": 1.13,
    "support": 0.88,
    "marks": -0.66,
}
_LEAST, _MOST = 0.01, 0.99
"""Only a taught text is certain."""


@dataclass(frozen=True)
class Estimator:
    coefficients: Signals

    def confidence(self, found: Signals) -> float:
        total = sum(self.coefficients.get(name, 0.0) * value for name, value in found.items())
        return min(max((1 + math.tanh(total / 2)) / 2, _LEAST), _MOST)

    def save(self, path: Path) -> None:
        with replace_atomically(path) as unfinished:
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
