"""How large each network is, and how long it learns, at each level of `tune --effort`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

Effort = Literal["low", "medium", "high"]
DEFAULT_EFFORT: Effort = "medium"


@dataclass(frozen=True)
class Recipe:
    width: int
    training_words: int
    """The number of passes is chosen so that about this many target words are seen."""
    least_passes: int
    most_passes: int = 12


class Recipes(NamedTuple):
    joint: Recipe
    reverse: Recipe
    channel: Recipe


RECIPES: Mapping[Effort, Recipes] = {
    "low": Recipes(Recipe(64, 1_750_000, 1), Recipe(64, 1_000_000, 1), Recipe(32, 1_000_000, 1)),
    "medium": Recipes(
        Recipe(128, 3_500_000, 2), Recipe(128, 2_800_000, 1), Recipe(64, 1_750_000, 1)
    ),
    "high": Recipes(
        Recipe(192, 5_000_000, 4, 16), Recipe(160, 4_000_000, 3, 16), Recipe(96, 1_750_000, 2)
    ),
}
