"""Compressed blocks of sorted keys, each row with a checksum."""

import zlib
from collections.abc import Iterable, Iterator

import zstandard
from sqlalchemy import bindparam, delete, func, insert, select

from hiero._native import Damaged, Table
from hiero.store import schema
from hiero.store.database import Database

TABLES = (Table.RULES, Table.RARE_RULES, Table.TARGETS, Table.LEXICON)
_EMPTY_BLOCK = bytes(6)
_COLUMNS = schema.blocks.c

BlockRow = tuple[bytes, bytes, bytes]
"""A block's first key, the next block's or b"" for the last, and its data."""


class Blocks:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._decompressor = zstandard.ZstdDecompressor()
        before = (
            _COLUMNS.generation == bindparam("generation"),
            _COLUMNS.kind == bindparam("kind"),
            _COLUMNS.first_key <= bindparam("key"),
        )
        row = (_COLUMNS.id, _COLUMNS.next_key, _COLUMNS.checksum, _COLUMNS.data)
        # SQLite takes the other columns from the row that has the maximum.
        self._find = database.compile(select(func.max(_COLUMNS.first_key), *row).where(*before))
        self._insert = database.compile(insert(schema.blocks))

    def find(self, generation: int, table: Table, key: bytes) -> BlockRow:
        """The block whose range holds `key`, decompressed."""
        first, number, limit, checksum, data = self._find(generation, int(table), key)[0]
        intact = all(isinstance(part, bytes) for part in (first, limit, data))
        if number is not None and not (intact and checksum == _checksum(table, first, limit, data)):
            raise Damaged(f"block {number} of {table.name.lower()} does not match its checksum")
        if number is None or (limit and limit <= key):
            raise Damaged(f"the block of {table.name.lower()} for key {key.hex()!r} is missing")
        try:
            return first, limit, self._decompressor.decompress(data)
        except zstandard.ZstdError as error:
            raise Damaged(f"block {number} of {table.name.lower()}: {error}") from error

    def scan(self, generation: int, table: Table) -> Iterator[BlockRow]:
        key = b""
        while True:
            row = self.find(generation, table, key)
            yield row
            if not (key := row[1]):
                return

    def insert(self, generation: int, table: Table, rows: Iterable[BlockRow]) -> None:
        """The rows' data is compressed."""
        self._insert.for_each(
            [
                (None, generation, int(table), *row[:2], _checksum(table, *row), row[2])
                for row in rows
            ]
        )

    def delete_some(self, kept_generation: int, how_many: int) -> bool:
        """Deletes blocks of other generations. Returns whether there were any."""
        other = (_COLUMNS.generation < kept_generation) | (_COLUMNS.generation > kept_generation)
        some = select(_COLUMNS.id).where(other).limit(how_many)
        statement = delete(schema.blocks).where(_COLUMNS.id.in_(some))
        return self._database.connection.execute(statement).rowcount > 0


def chained(blocks: Iterator[tuple[bytes, bytes]]) -> Iterator[BlockRow]:
    """Gives (first key, data) blocks ranges that together hold every possible key."""
    first = b""
    _, data = next(blocks, (b"", zstandard.compress(_EMPTY_BLOCK)))
    for key, following in blocks:
        yield first, key, data
        first, data = key, following
    yield first, b"", data


def _checksum(table: Table, first: bytes, limit: bytes, data: bytes) -> int:
    return zlib.crc32(data, zlib.crc32(b"%d %d %b%b" % (table, len(first), first, limit)))
