"""How often each type of subtree keeps its children's order in translation."""

from collections import Counter
from collections.abc import Iterable, Sequence

from sqlalchemy import bindparam, column, func, select
from sqlalchemy.dialects.sqlite import insert as upsert

from hiero.corpus.pairs import AlignedPair
from hiero.grammar.extraction import tree_of
from hiero.store import schema
from hiero.store.database import Database
from hiero.syntax.subtrees import count_subtrees

POOLED_BELOW = 10
"""Types with fewer samples than this share one pair of counts."""
_COLUMNS = schema.subtrees.c


class Subtrees:
    def __init__(self, database: Database) -> None:
        self._database = database
        own = select(_COLUMNS.monotone, _COLUMNS.swap).where(_COLUMNS.type == bindparam("type"))
        self._own = database.compile(own)

    def add(self, pairs: Iterable[AlignedPair], sign: int) -> None:
        """Only a pair's first alignment counts, so that a sample is a sample."""
        counts: Counter[tuple[str, bool]] = Counter()
        for pair in pairs:
            for sample in count_subtrees(tree_of(pair), pair.alignments[0]):
                counts[sample] += sign * pair.weight
        new = upsert(schema.subtrees)
        totals = {name: _COLUMNS[name] + new.excluded[name] for name in ("monotone", "swap")}
        self._database.compile(new.on_conflict_do_update([column("type")], set_=totals)).for_each(
            [(kind, n * kept, n * (not kept)) for (kind, kept), n in counts.items()]
        )

    def pooled(self) -> tuple[int, int]:
        rare = _COLUMNS.monotone + _COLUMNS.swap < POOLED_BELOW
        query = select(func.sum(_COLUMNS.monotone), func.sum(_COLUMNS.swap)).where(rare)
        monotone, swap = self._database.connection.execute(query).one()
        return monotone or 0, swap or 0

    def common(self, types: Sequence[str]) -> dict[str, tuple[int, int]]:
        """The counts of those types that are not pooled."""
        found = ((kind, row) for kind in set(types) for row in self._own(kind))
        return {kind: row for kind, row in found if sum(row) >= POOLED_BELOW}
