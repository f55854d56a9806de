"""The list of tiers: the layers of blocks that hold updates, above the base."""

from typing import Literal, NamedTuple

from hiero.store.queries import sql
from hiero.store.sqlite.database import Database

Status = Literal["live", "frozen", "merging", "building", "retired"]
"""Readers see live and frozen tiers. A frozen one is being built into a new base, which a
`building` row stands for. A retired one only has blocks left to delete."""


class Tier(NamedTuple):
    id: int
    status: Status
    oldest: int
    newest: int
    """It holds the updates that were first written as the tiers with ids from `oldest` to this."""
    size: int = 0
    """In bytes, before compression."""
    pairs: int = 0
    kind: int = 0
    next_key: bytes = b""
    """A merge has finished so many tables, and the next one up to this key."""

    @property
    def is_read(self) -> bool:
        return self.status in ("live", "frozen")

    def covers(self, other: "Tier") -> bool:
        return self.oldest <= other.oldest and other.newest <= self.newest


class Tiers:
    def __init__(self, database: Database) -> None:
        self._database = database

    def all(self) -> list[Tier]:
        """Newest first."""
        return [Tier(*row) for row in self._database.run(sql.TIERS)]

    def add(self, status: Status) -> Tier:
        """An empty tier, with an id that no other has had."""
        self._database.run(sql.ADD_TIER, None, *Tier(0, status, 0, 0)[1:])
        [(number,)] = self._database.run(sql.LAST_ROW_ID)
        return Tier(number, status, number, number)

    def save(self, tier: Tier) -> None:
        self._database.run(sql.UPDATE_TIER, *tier[1:], tier.id)

    def delete(self, tier: Tier) -> None:
        self._database.run(sql.DELETE_TIER, tier.id)
