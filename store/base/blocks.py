"""Compressed blocks of sorted keys, each row with a checksum.

docs/internals/store.md describes the keys and shows a block. hiero/native/coding/ implements the
codings, which are as follows.

A symbol is 0 at the end of a side, 1 to 8 for a gap, or a word id. It is written high byte first:
as itself below 192; as C0 + its high byte, and one more byte, below 12,288; as F0 + its high byte,
and two more, below 983,040; and otherwise as FF and four bytes. Other numbers are unsigned LEB128.
A count is the number 4n for n, 4n + 1 for 1/n, or 4n + 2 for n/720,720.

A block of columns is six sizes, and then these columns:

1. For each key, the bytes shared with the previous key, and the bytes that follow. For a source
   side, also twice its number of rules, plus one if it has more rules elsewhere.
2. For each key, the bytes that follow.
3. For each key, its value, or the count of the side's rules elsewhere; and each rule's count. In a
   tier, the count elsewhere is doubled, plus one for a patch.
4. Each rule's target key.
5. For each rule, its target's count less its own.
6. For each rule, the times that it was seen, and its occurrence. If it has several: 0, their size
   in bytes, and each occurrence after its times.

An occurrence is a byte of flags, then for each target word a bit mask of the source positions that
it is linked to. Flag 0x10 says that bits 0-1 and 2-3 are the orientations to the previous and the
next phrase. Flag 0x20 marks head-final order. Flag 0x40 says that imported values follow: how many,
then each one's number (0 to 7 are orientations) and a little-endian float32.

A packed block holds what about 40 KB of columns would, in groups of up to 96 keys or rules. It is:

1. The bytes 00 01.
2. For each context of contexts.hpp, a byte of size, then a frequency level from 0 to 15 for each
   token. The *_model.hpp files define the tokens. They predict a word from the neighbouring rules,
   which mostly come from the same sentences, and a link or a count from the previous one.
3. The number of groups, and for each its number of keys, its stream's size and its first key (the
   bytes shared with the previous first key, a size, and the rest). A group without keys continues
   the previous side's rules.
4. One rANS stream for each group.
"""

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

    def delete_from(self, generation: int, table: Table, key: bytes) -> None:
        """Deletes the base's blocks that start at `key` or later, as a killed build may leave."""
        self._database.run(sql.DELETE_BLOCKS_FROM, generation, int(table), key)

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
