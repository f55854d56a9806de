"""Weights as Moses, cdec and Joshua write them."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from hiero.corpus.lines import SPACES, read_lines, split_words
from hiero.errors import InputError
from hiero.interop.fields import parse_number
from hiero.search.weights import MAX_WEIGHT

NumberedLine = tuple[int, str]


def content_lines(path: Path) -> Iterable[NumberedLine]:
    """Yields a file's numbered, trimmed lines, leaving out blank lines and comments."""
    for number, line in enumerate(read_lines(path), 1):
        text = line.strip(SPACES)
        if text and not text.startswith("#"):
            yield number, text


def value_names(name: str, count: int) -> tuple[str, ...]:
    """One name for each value of a feature that may have several."""
    return (name,) if count == 1 else tuple(f"{name}_{index}" for index in range(count))


def is_positional(name: str) -> bool:
    """Whether `name` is that of a table's unnamed column."""
    return bool(re.fullmatch(r"(TranslationModel\d+|PhraseDictionary[A-Za-z]+\d+)(_\d+)?", name))


def parse_weights(lines: Iterable[NumberedLine], path: Path) -> dict[str, float]:
    """Reads `name 1`, `name=1`, `name = 1` and Moses's `name= 1 2 3`."""
    weights: dict[str, float] = {}
    for number, line in lines:
        try:
            name, values = _split_weight(split_words(line))
            for key, value in zip(value_names(name, len(values)), values, strict=True):
                if key in weights:
                    raise InputError(f"{key} has a weight already")
                weights[key] = parse_number(value)
                if abs(weights[key]) > MAX_WEIGHT:
                    raise InputError(f"the weight of {key} is beyond the limit of {MAX_WEIGHT:g}")
        except InputError as error:
            raise InputError(f"{path}:{number}: {error}") from error
    return weights


def _split_weight(words: Sequence[str]) -> tuple[str, Sequence[str]]:
    if len(words) == 1:
        name, _, value = words[0].rpartition("=")
        values: Sequence[str] = [value] if value else []
    elif words[1] == "=":
        name, values = words[0], words[2:]
    else:
        name, values = words[0].removesuffix("="), words[1:]
    if not name or not values:
        raise InputError("expected a feature's name and its weight")
    return name, values
