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
"""A block's first key, the next block's first key (b"" for the last block), and its data."""


class BlockLayout(NamedTuple):
    """The kinds of block that the base or the tiers have, and the SQL statements for them."""

    tables: tuple[Table, ...]
    find: str
    add: str
    delete: str


BASE = BlockLayout(
    (Table.RULES, Table.RARE_RULES, Table.TARGETS, Table.LEXICON),
    *(sql.FIND_BLOCK, sql.ADD_BLOCK, sql.DELETE_BLOCKS),
)
TIERS = BlockLayout(
    (Table.RULES, Table.SINGLE_RULES, Table.TARGETS, Table.LEXICON),
    *(sql.FIND_TIER_BLOCK, sql.ADD_TIER_BLOCK, sql.DELETE_TIER_BLOCKS),
)


class Blocks:
    """A table of blocks. Its `generation` numbers one build of the base, or is the id of a tier."""

    def __init__(self, database: Database, layout: BlockLayout) -> None:
        self._database = database
        self._layout = layout
        self._decompressor = zstandard.ZstdDecompressor()

    def find(self, generation: int, table: Table, key: bytes) -> BlockRow:
        """The block whose range holds `key`. Its data is packed, or is decompressed columns."""
        found = self._database.run(self._layout.find, generation, int(table), key)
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
        """Each row's data must be a packed block, or columns in a zstd frame."""
        self._database.run_each(
            self._layout.add,
            [
                (None, generation, int(table), *row[:2], _checksum(table, *row), row[2])
                for row in rows
            ],
        )

    def delete_some(self, generation: int, how_many: int) -> int:
        """Deletes up to `how_many` of a generation's blocks. Returns how many it deleted."""
        return self._database.change(self._layout.delete, generation, how_many)


def chained(
    blocks: Iterator[tuple[bytes, bytes]], first: bytes = b"", limit: bytes = b""
) -> Iterator[BlockRow]:
    """Turns (first key, data) pairs into rows whose ranges cover all keys from `first` to `limit`.

    With no blocks, it yields one empty block for the whole range.
    """
    _, data = next(blocks, None) or (b"", zstandard.compress(_EMPTY_BLOCK))
    for key, following in blocks:
        yield first, key, data
        first, data = key, following
    yield first, limit, data


def _checksum(table: Table, first: bytes, limit: bytes, data: bytes) -> int:
    return zlib.crc32(data, zlib.crc32(b"%d %d %b%b" % (table, len(first), first, limit)))
