"""The checksums of the rows that hold none of their own, and that no other table could confirm.

They are one set, so a changed row and a lost row both show. Triggers keep the set in step with any
statement. The triggers are temporary, since a model's file must hold no code.
"""

import hashlib
import json
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from hiero._native import Damaged
from hiero.store.queries import sql
from hiero.store.sqlite.database import Database

_ROW_NAMES = {
    "state": "the row of settings and totals",
    "tiers": "the record of a tier",
    "complete": "the record of a finished index",
    "subtrees": "the count of a subtree",
    "taught": "a taught reply",
    "teachings": "the record of a lesson",
    "lessons": "a lesson",
    "lesson_terms": "a learned term",
    "glossary": "a glossary entry",
    "bans": "a ban",
    "changes": "the record of a change",
    "steps": "a step of a change",
    "entries": "the text of an update",
    "marks": "a mark",
}
"""The tables that are covered, and what a message calls a row of each. Format 4 lacks some."""
_Row = TypeVar("_Row", bound=Sequence[Any])
_ENCODER = json.JSONEncoder(default=bytes.hex)


class RowChecksums:
    def __init__(self, database: Database) -> None:
        self._database = database
        self.exist = False
        """False in a model of an earlier format, whose rows are taken as they are."""

    def verified(self, table: str, row: _Row) -> _Row:
        """Returns a whole row of `table`, or raises `Damaged` if it is not as it was written."""
        if self.exist and not self._database.run(sql.HAS_CHECKSUM, _checksum(table, *row)):
            text = next((value for value in row if isinstance(value, str)), "")
            which = f" ({text[:60]!r})" if text and table != "state" else ""
            raise Damaged(f"{_ROW_NAMES[table]}{which} does not match its checksum")
        return row

    def verify_rows(self) -> int:
        """Verifies the rows that are there, and returns their number."""
        return sum(1 for table, row in self._rows() if self.verified(table, row))

    def verify_all(self) -> None:
        if self.exist and self.verify_rows() != self._database.run(sql.COUNT_CHECKSUMS)[0][0]:
            raise Damaged("a lesson, a term or another row that has a checksum is lost")

    def record_all(self) -> None:
        """Takes every row as it now is to be right."""
        self._database.run(sql.DELETE_CHECKSUMS)
        for table, row in self._rows():
            self._database.run(sql.ADD_CHECKSUM, _checksum(table, *row))

    def follow_changes(self) -> None:
        """Call this at the start of every write, since a rollback removes the triggers too."""
        database = self._database
        if not self.exist or database.run(sql.ANY_TEMPORARY_TRIGGER):
            return
        # Without this pragma, a row that `OR REPLACE` deletes would keep its checksum.
        database.set_pragma("recursive_triggers", 1)
        database.define_function("row_checksum", _checksum)
        for table, columns in self._tables():
            remove = f"DELETE FROM checksums WHERE checksum = {_call(table, 'OLD', columns)};"
            add = f"INSERT OR IGNORE INTO checksums VALUES ({_call(table, 'NEW', columns)});"
            for event, body in (("INSERT", add), ("DELETE", remove), ("UPDATE", remove + add)):
                database.run(
                    f"CREATE TEMP TRIGGER {table}_{event} AFTER {event} ON main.{table} "
                    f"BEGIN {body} END"
                )

    def _rows(self) -> Iterator[tuple[str, Sequence[Any]]]:
        for table, _ in self._tables():
            yield from ((table, row) for row in self._database.stream(f"SELECT * FROM {table}"))

    def _tables(self) -> Iterator[tuple[str, list[str]]]:
        """Each covered table that this format has, with its columns."""
        for table in _ROW_NAMES:
            if rows := self._database.run(f"PRAGMA main.table_info({table})"):
                yield table, [row[1] for row in rows]


def _call(table: str, row: str, columns: Sequence[str]) -> str:
    """The SQL for the checksum of a trigger's `OLD` or `NEW` row."""
    quoted = (name.replace('"', '""') for name in columns)
    values = ", ".join(f'{row}."{name}"' for name in quoted)
    return f"row_checksum('{table}', {values})"


def _checksum(*table_and_values: object) -> int:
    """Has 64 bits, so that no two rows share one."""
    digest = hashlib.blake2b(_ENCODER.encode(table_and_values).encode(), digest_size=8).digest()
    return int.from_bytes(digest, signed=True)
