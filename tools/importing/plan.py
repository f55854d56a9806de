"""A model that is ready to be written."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from hiero.grammar.rule import ScoredRule
from hiero.settings import ModelSettings


@dataclass(frozen=True)
class Plan:
    settings: ModelSettings
    rules: Iterable[ScoredRule]
    """Read once, from the files."""
    weights: Mapping[str, float]
    lm: Path | None
    notes: tuple[str, ...] = ()
    copies: tuple[Path, ...] = ()
    """Files and folders to take from the model that the rules were exported from."""
