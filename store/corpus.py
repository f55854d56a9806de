"""The pairs that the grammar was counted from, with their alignments."""

import hashlib
import json
from collections.abc import Iterator, Sequence

import zstandard
from sqlalchemy import delete, func, insert, select, update

from hiero._native import Damaged
from hiero.corpus.links import format_links
from hiero.corpus.pairs import AlignedPair, Links
from hiero.store import schema
from hiero.store.database import Database

_PAIRS_A_BLOCK = 256
_BLOCKS, _INDEX = schema.corpus.c, schema.corpus_index.c
_Row = tuple[str, str, str | None, list[str], int]
"""Source, target, tree, alignments and weight."""


class Corpus:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._connection = database.connection

    def __iter__(self) -> Iterator[AlignedPair]:
        """In the order that they were added."""
        for number in self._connection.scalars(select(_BLOCKS.id).order_by(_BLOCKS.id)).all():
            yield from map(_pair, self._read(number))

    def add(self, pairs: Sequence[AlignedPair]) -> None:
        number = self._connection.scalar(select(func.max(_BLOCKS.id))) or 0
        entries = set()
        for start in range(0, len(pairs), _PAIRS_A_BLOCK):
            number += 1
            block = pairs[start : start + _PAIRS_A_BLOCK]
            self._connection.execute(insert(schema.corpus), {"id": number, "data": pack(block)})
            entries |= {(_digest(pair.source, pair.target), number) for pair in block}
        self._database.compile(insert(schema.corpus_index)).for_each(sorted(entries))

    def copies(self, wanted: AlignedPair) -> list[tuple[int, AlignedPair]]:
        """The pairs with the same text, oldest first, each with its block's number."""
        digest, text = _digest(wanted.source, wanted.target), _row(wanted)[:3]
        query = select(_INDEX.block).where(_INDEX.digest == digest).order_by(_INDEX.block)
        return [
            (number, _pair(row))
            for number in self._connection.scalars(query).all()
            for row in self._read(number)
            if row[:3] == text
        ]

    def remove(self, number: int, pair: AlignedPair) -> None:
        rows = self._read(number)[::-1]
        rows.remove(_row(pair))
        if rows:
            changed = update(schema.corpus).values(data=_compress(rows[::-1]))
            self._connection.execute(changed.where(_BLOCKS.id == number))
        else:
            self._connection.execute(delete(schema.corpus).where(_BLOCKS.id == number))
        digest = _digest(pair.source, pair.target)
        if all(_digest([source], [target]) != digest for source, target, *_ in rows):
            entry = (_INDEX.digest == digest, _INDEX.block == number)
            self._connection.execute(delete(schema.corpus_index).where(*entry))

    def _read(self, number: int) -> list[_Row]:
        data = self._connection.scalar(select(_BLOCKS.data).where(_BLOCKS.id == number))
        try:
            return _decompress(data)
        except (zstandard.ZstdError, TypeError, ValueError) as error:
            raise Damaged(f"block {number} of the corpus: {error}") from error


def pack(pairs: Sequence[AlignedPair]) -> bytes:
    return _compress(list(map(_row, pairs)))


def unpack(data: bytes) -> list[AlignedPair]:
    return list(map(_pair, _decompress(data)))


def _compress(rows: Sequence[_Row]) -> bytes:
    """A JSON array for each field, since like text compresses better together."""
    text = json.dumps(list(zip(*rows, strict=True)), ensure_ascii=False, separators=(",", ":"))
    return zstandard.ZstdCompressor(level=9, write_checksum=True).compress(text.encode())


def _decompress(data: bytes) -> list[_Row]:
    return list(zip(*json.loads(zstandard.decompress(data)), strict=True))


def _row(pair: AlignedPair) -> _Row:
    links = list(map(format_links, pair.alignments))
    return " ".join(pair.source), " ".join(pair.target), pair.tree, links, pair.weight


def _pair(row: _Row) -> AlignedPair:
    source, target, tree, links, weight = row
    words = tuple(source.split(" ")), tuple(target.split(" "))
    return AlignedPair(*words, tuple(map(_links, links)), tree, weight)


def _links(text: str) -> Links:
    numbers = iter(map(int, text.replace("-", " ").split(" ") if text else ()))
    return tuple(zip(numbers, numbers, strict=True))


def _digest(source: Sequence[str], target: Sequence[str]) -> int:
    text = "\n".join(map(" ".join, (source, target)))
    digest = hashlib.blake2b(text.encode(), digest_size=4).digest()
    return int.from_bytes(digest, signed=True)
