"""All that an import has read and decided, before it writes the model."""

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
    """Messages for the user about what was not carried over."""
    copies: tuple[Path, ...] = ()
    """Files and folders to take from the model that the rules were exported from."""
