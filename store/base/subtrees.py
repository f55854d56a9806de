"""How often each type of subtree keeps its children's order in translation."""

from collections.abc import Mapping, Sequence

from hiero.store.queries import sql
from hiero.store.sqlite.database import Database

POOLED_BELOW = 10
"""Types with fewer samples than this share one pair of counts."""


class Subtrees:
    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, counts: Mapping[tuple[str, bool], int]) -> None:
        """`counts` is keyed by (subtree type, whether the children kept their order)."""
        self._database.run_each(
            sql.ADD_SUBTREE,
            [(kind, n * kept, n * (not kept)) for (kind, kept), n in counts.items()],
        )

    def pooled(self) -> tuple[int, int]:
        """The (monotone, swap) counts of all the rare types together."""
        [(monotone, swap)] = self._database.run(sql.POOLED_SUBTREES, POOLED_BELOW)
        return monotone or 0, swap or 0

    def common(self, types: Sequence[str]) -> dict[str, tuple[int, int]]:
        """The (monotone, swap) counts of each of `types` that is too common to be pooled."""
        found = (
            (kind, row) for kind in set(types) for row in self._database.run(sql.SUBTREE, kind)
        )
        return {kind: row for kind, row in found if sum(row) >= POOLED_BELOW}
