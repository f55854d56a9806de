"""The label, orientation names and number syntax that tables, weights and moses.ini share."""

import math

from hiero.errors import InputError

LABEL = "X"
"""The only non-terminal label of a Hiero grammar."""

ORIENTATIONS = tuple(
    f"{side}_{turn}"
    for side in ("previous", "next")
    for turn in ("monotone", "swap", "right", "left")
)

_LARGEST = 1e30


def parse_number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        raise InputError(f"{text[:40]!r} is not a number") from None
    if not -_LARGEST < value < _LARGEST:
        cause = "is too large" if math.isfinite(value) else "is not a finite number"
        raise InputError(f"{text[:40]} {cause}")
    return value
