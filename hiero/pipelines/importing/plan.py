"""A model that is ready to be written."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from hiero.pipelines.building.builder import ImportedRules
from hiero.settings import ModelSettings


@dataclass(frozen=True)
class Plan:
    settings: ModelSettings
    rules: ImportedRules
    weights: Mapping[str, float]
    lm: Path | None
    notes: tuple[str, ...] = ()
    copies: tuple[Path, ...] = ()
    """Files and folders to take from the model that the rules were exported from."""
