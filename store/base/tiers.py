"""The list of tiers: the layers of blocks that hold updates, above the base."""

from typing import Literal, NamedTuple

from hiero.store.queries import sql
from hiero.store.sqlite.database import Database

Status = Literal["live", "frozen", "merging", "building", "retired"]
"""Readers see `live` and `frozen` tiers; a frozen tier's updates are being built into a new base. A
`merging` tier is the unfinished result of a merge. A `building` row holds no blocks, and records
that a rebuild is under way. A `retired` tier only waits for its blocks to be deleted."""


class Tier(NamedTuple):
    id: int
    status: Status
    oldest: int
    newest: int
    """The tier holds the updates first written as the tiers with ids from `oldest` to `newest`."""
    size: int = 0
    """The size of its blocks in bytes, before compression."""
    pairs: int = 0
    kind: int = 0
    """How many of its tables a merge has finished."""
    next_key: bytes = b""
    """The key in the next table at which a merge resumes."""

    @property
    def is_read(self) -> bool:
        """Whether readers see this tier."""
        return self.status in ("live", "frozen")

    def covers(self, other: "Tier") -> bool:
        """Whether this tier includes all the updates of `other`."""
        return self.oldest <= other.oldest and other.newest <= self.newest


class Tiers:
    def __init__(self, database: Database) -> None:
        self._database = database

    def all(self) -> list[Tier]:
        """Every tier, whatever its status, newest first."""
        return [Tier(*row) for row in self._database.run(sql.TIERS)]

    def add(self, status: Status) -> Tier:
        """Adds an empty tier, with an id that no tier has had before."""
        self._database.run(sql.ADD_TIER, None, *Tier(0, status, 0, 0)[1:])
        [(number,)] = self._database.run(sql.LAST_ROW_ID)
        return Tier(number, status, number, number)

    def save(self, tier: Tier) -> None:
        self._database.run(sql.UPDATE_TIER, *tier[1:], tier.id)

    def delete(self, tier: Tier) -> None:
        self._database.run(sql.DELETE_TIER, tier.id)
