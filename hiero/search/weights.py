"""`weights.txt`: a feature name and a number on each line."""

import math
from collections.abc import Collection, Mapping
from pathlib import Path

from hiero.corpus.lines import read_lines, split_words
from hiero.errors import InputError
from hiero.grammar.defaults import MATCH_WEIGHTS, NEURAL_WEIGHTS, WITH_CONTEXT, system_weights
from hiero.settings import ModelSettings

MAX_WEIGHT = 1e9
"""The search keeps estimates in single precision, which much larger weights would overflow."""


def starting_weights(
    settings: ModelSettings, scorer_weights: Mapping[str, float]
) -> dict[str, float]:
    """Where tuning starts once a model has gained the scorers that have these weights."""
    weights = system_weights(settings)
    weights |= {name: weight for name, weight in WITH_CONTEXT.items() if name in weights}
    weights |= scorer_weights
    return weights | {name: weights[name] or usual for name, usual in MATCH_WEIGHTS.items()}


def format_weights(weights: Mapping[str, float]) -> str:
    return "".join(f"{name} {float(weight)!r}\n" for name, weight in weights.items())


def read_weights(path: Path, names: Collection[str]) -> dict[str, float]:
    """The weights that the file gives, of features among `names`. `#` starts a comment line.

    It may also give those of a neural model that has since been detached.
    """
    weights: dict[str, float] = {}
    for number, line in enumerate(read_lines(path), 1):
        fields = split_words(line)
        if not fields or (fields[0].startswith("#") and fields[0] not in names):
            continue
        try:
            if len(fields) != 2:
                raise InputError("expected a feature name and a number")
            if fields[0] not in names and fields[0] not in NEURAL_WEIGHTS:
                raise InputError(f"the model has no feature {fields[0][:60]!r}")
            if fields[0] in weights:
                raise InputError(f"{fields[0]} has a weight already")
            weights[fields[0]] = _parse_weight(*fields)
        except InputError as error:
            raise InputError(f"{path}:{number}: {error}") from None
    if not weights:
        raise InputError(f"{path}: there are no weights")
    return weights


def _parse_weight(name: str, text: str) -> float:
    try:
        weight = float(text)
    except ValueError:
        weight = math.nan
    if not math.isfinite(weight):
        raise InputError(f"the weight of {name} is {text[:40]!r}, which is not a finite number")
    if abs(weight) > MAX_WEIGHT:
        raise InputError(f"the weight of {name} is beyond the limit of {MAX_WEIGHT:g}")
    return weight
