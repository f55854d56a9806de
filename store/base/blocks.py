"""Compressed blocks of sorted keys, each row with a checksum."""

import zlib
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import zstandard

from hiero._native import Damaged, Table, is_packed
from hiero.store.queries import sql
from hiero.store.sqlite.database import Database

_EMPTY_BLOCK = bytes(6)

BlockRow = tuple[bytes, bytes, bytes]
"""A block's first key, the next block's or b"" for the last, and its data."""


class Shelving(NamedTuple):
    """Where the base or the tiers keep their blocks."""

    tables: tuple[Table, ...]
    find: str
    add: str
    delete: str


BASE = Shelving(
    (Table.RULES, Table.RARE_RULES, Table.TARGETS, Table.LEXICON),
    *(sql.FIND_BLOCK, sql.ADD_BLOCK, sql.DELETE_BLOCKS),
)
TIERS = Shelving(
    (Table.RULES, Table.SINGLE_RULES, Table.TARGETS, Table.LEXICON),
    *(sql.FIND_TIER_BLOCK, sql.ADD_TIER_BLOCK, sql.DELETE_TIER_BLOCKS),
)


class Blocks:
    """A generation is one build of the base, or one tier."""

    def __init__(self, database: Database, shelving: Shelving) -> None:
        self._database = database
        self._shelving = shelving
        self._decompressor = zstandard.ZstdDecompressor()

    def find(self, generation: int, table: Table, key: bytes) -> BlockRow:
        """The block whose range holds `key`, packed or as columns."""
        found = self._database.run(self._shelving.find, generation, int(table), key)
        first, number, limit, checksum, data = found[0]
        intact = all(isinstance(part, bytes) for part in (first, limit, data))
        if number is not None and not (intact and checksum == _checksum(table, first, limit, data)):
            raise Damaged(f"block {number} of {table.name.lower()} does not match its checksum")
        if number is None or (limit and limit <= key):
            raise Damaged(f"the block of {table.name.lower()} for key {key.hex()!r} is missing")
        if is_packed(data):
            return first, limit, data
        try:
            return first, limit, self._decompressor.decompress(data)
        except zstandard.ZstdError as error:
            raise Damaged(f"block {number} of {table.name.lower()}: {error}") from error

    def insert(self, generation: int, table: Table, rows: Iterable[BlockRow]) -> None:
        """The rows' data is packed, or columns in a zstd frame."""
        self._database.run_each(
            self._shelving.add,
            [
                (None, generation, int(table), *row[:2], _checksum(table, *row), row[2])
                for row in rows
            ],
        )

    def delete_some(self, generation: int, how_many: int) -> int:
        """Returns how many there were to delete."""
        return self._database.change(self._shelving.delete, generation, how_many)


def chained(
    blocks: Iterator[tuple[bytes, bytes]], first: bytes = b"", limit: bytes = b""
) -> Iterator[BlockRow]:
    """Gives (first key, data) blocks ranges that hold every key from `first` to `limit`."""
    _, data = next(blocks, None) or (b"", zstandard.compress(_EMPTY_BLOCK))
    for key, following in blocks:
        yield first, key, data
        first, data = key, following
    yield first, limit, data


def _checksum(table: Table, first: bytes, limit: bytes, data: bytes) -> int:
    return zlib.crc32(data, zlib.crc32(b"%d %d %b%b" % (table, len(first), first, limit)))
