"""The description of a model to import, in one form for Moses, cdec and Joshua."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from hiero.interop.reordering import ReorderingType
from hiero.interop.tables import TableFormat

Alias = tuple[str, str, float]
"""One of our search features, the foreign feature that it adds to, and the scale."""


@dataclass(frozen=True)
class Table:
    path: Path
    format: TableFormat
    table_limit: int
    """How many of a source side's rules are tried; zero is all."""
    reordering_limit: int
    """The longest jump, or the widest span of a rule; negative is no limit."""


@dataclass(frozen=True)
class ReorderingTable:
    path: Path
    type: ReorderingType


@dataclass(frozen=True)
class Recipe:
    """A model that is to be searched and scored as Moses, cdec or Joshua would."""

    hierarchical: bool
    tables: tuple[Table, ...]
    weights: Mapping[str, float]
    aliases: tuple[Alias, ...]
    lm: Path | None
    reordering: ReorderingTable | None = None
    default_glue: tuple[Alias, ...] = ()
    """The aliases that score glue, unless the tables have glue rules of their own."""
    notes: tuple[str, ...] = ()
    """What the user should know of settings that did not carry over."""
