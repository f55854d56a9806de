"""The registration that tells the rest of hiero all about one scorer.

A daemon's front end reads registrations to plan its memory, and must stay small. So a module that
holds one imports numpy and its model's code only inside functions.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from hiero.scorers.effort import DEFAULT_EFFORT, Effort

if TYPE_CHECKING:
    from hiero.lm.guarded import NgramModel
    from hiero.pairs import AlignedPair
    from hiero.resources import Resources
    from hiero.search.rescoring import SentenceScorer
    from hiero.search.scorers import SearchScorer

    OpenLm = Callable[[Path], NgramModel]
    """Opens a KenLM binary within the memory budget."""


@dataclass(frozen=True)
class Training:
    """What a scorer learns from."""

    pairs: Callable[[], Iterable[AlignedPair]]
    """Each call starts a new pass over the model's corpus."""
    resources: Resources
    seed: int
    effort: Effort = DEFAULT_EFFORT


@dataclass(frozen=True, kw_only=True)
class Scorer:
    """A model has the scorer when its folder has all the scorer's files.

    Each function takes that folder. Give either `open_for_search` or `open_for_rescoring`.
    """

    name: str
    """As it reads after "Learning"."""
    weights: Mapping[str, float]
    """Its features, in the order of their values, with the weights that tuning starts from."""
    files: tuple[str, ...]
    """The files that are read into memory. The budget allows for twice their size."""
    lm_files: tuple[str, ...] = ()
    """KenLM binaries, which are mapped or paged along with the word language model."""
    bytes_per_beam: int = 0
    """Memory that the search needs for this scorer, for each unit of the beam."""
    sees_source_context: bool = False
    """Whether it reads the whole source during the search, so that fewer gap rules are needed."""
    narrows_search: bool = False
    """Whether a third of the beam is given up to pay for its time, since it gains far more."""
    learn: Callable[[Path, Training], None] | None = None
    """Writes the files, each atomically. `hiero tune` calls it for a model that lacks them."""
    is_network: bool = False
    """Whether it is learned by a `Recipe`, and so again when `hiero tune` is given an effort."""
    open_for_search: Callable[[Path, OpenLm], SearchScorer] | None = None
    open_for_rescoring: Callable[[Path], SentenceScorer] | None = None

    @property
    def features(self) -> tuple[str, ...]:
        return tuple(self.weights)

    def paths(self, folder: Path) -> list[Path]:
        return [folder / name for name in (*self.lm_files, *self.files)]

    def is_in(self, folder: Path) -> bool:
        return all(path.exists() for path in self.paths(folder))
