"""What updates have changed since the blocks were built, in ordinary tables."""

from collections.abc import Sequence

from sqlalchemy import (
    LargeBinary,
    bindparam,
    column,
    delete,
    false,
    insert,
    literal_column,
    select,
    true,
)
from sqlalchemy.dialects.sqlite import insert as upsert

from hiero._native import Table
from hiero.store import schema
from hiero.store.database import Database

_KEYS_A_QUERY = 16
_NO_LIMIT = b"\xff" * 6  # No key starts so.
_ALL_ROWS = -1
_RULES, _COUNTS = schema.changed_rules.c, schema.changed_counts.c


class Overlay:
    def __init__(self, database: Database) -> None:
        self._database = database
        of_kind = select(_COUNTS.key, _COUNTS.amount).where(_COUNTS.kind == bindparam("kind"))
        in_range = (_COUNTS.key >= bindparam("first"), _COUNTS.key < bindparam("limit"))
        in_order = of_kind.where(*in_range).order_by(_COUNTS.key)
        self._counts = database.compile(
            in_order.limit(bindparam("rows")).offset(literal_column("0"))
        )
        keys = [bindparam(f"key_{number}", type_=LargeBinary) for number in range(_KEYS_A_QUERY)]
        self._some_counts = database.compile(of_kind.where(_COUNTS.key.in_(keys)))
        of_side = select(_RULES.rule).where(_RULES.source == bindparam("source"))
        self._rules = database.compile(of_side.where(_RULES.common >= bindparam("common")))
        self._one_rule = (
            _RULES.common.in_([false(), true()]),
            _RULES.target == bindparam("target"),
        )
        self._rule = database.compile(of_side.where(*self._one_rule))

    def counts(
        self, table: Table, first: bytes, limit: bytes, rows: int = _ALL_ROWS
    ) -> list[tuple[bytes, int]]:
        return self._counts(int(table), first, limit or _NO_LIMIT, rows)

    def counts_of(self, table: Table, keys: Sequence[bytes]) -> list[int]:
        found: dict[bytes, int] = {}
        for start in range(0, len(keys), _KEYS_A_QUERY):
            some = keys[start : start + _KEYS_A_QUERY]
            found.update(
                self._some_counts(int(table), *some, *[None] * (_KEYS_A_QUERY - len(some)))
            )
        return [found.get(key, 0) for key in keys]

    def rules(self, source: bytes, rare_too: bool) -> list[bytes]:
        return [rule for (rule,) in self._rules(source, not rare_too)]

    def rule(self, source: bytes, target: bytes) -> bytes | None:
        return next((rule for (rule,) in self._rule(source, target)), None)

    def write(
        self,
        rules: Sequence[tuple[bytes, bytes, bool, bytes]],
        amounts: Sequence[tuple[int, bytes, int]],
    ) -> None:
        """Replaces the rules, and adds the amounts to the counts."""
        compiled = self._database.compile
        old = delete(schema.changed_rules).where(
            _RULES.source == bindparam("source"), *self._one_rule
        )
        compiled(old).for_each([rule[:2] for rule in rules])
        compiled(insert(schema.changed_rules)).for_each(
            [(source, common, target, rule) for source, target, common, rule in rules]
        )
        new = upsert(schema.changed_counts)
        total = {"amount": _COUNTS.amount + new.excluded.amount}
        compiled(new.on_conflict_do_update([column("kind"), column("key")], set_=total)).for_each(
            amounts
        )

    def clear(self) -> None:
        for table in (schema.changed_rules, schema.changed_counts):
            self._database.connection.execute(delete(table))
