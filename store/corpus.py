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


class Corpus:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._connection = database.connection

    def __iter__(self) -> Iterator[AlignedPair]:
        """In the order that they were added."""
        for number in self._connection.scalars(select(_BLOCKS.id).order_by(_BLOCKS.id)).all():
            yield from self._read(number)

    def add(self, pairs: Sequence[AlignedPair]) -> None:
        number = self._connection.scalar(select(func.max(_BLOCKS.id))) or 0
        entries = set()
        for start in range(0, len(pairs), _PAIRS_A_BLOCK):
            number += 1
            block = pairs[start : start + _PAIRS_A_BLOCK]
            self._connection.execute(insert(schema.corpus), {"id": number, "data": pack(block)})
            entries |= {(_digest(pair), number) for pair in block}
        self._database.compile(insert(schema.corpus_index)).for_each(sorted(entries))

    def copies(self, wanted: AlignedPair) -> list[tuple[int, AlignedPair]]:
        """The pairs with the same text, oldest first, each with its block's number."""
        query = select(_INDEX.block).where(_INDEX.digest == _digest(wanted)).order_by(_INDEX.block)
        return [
            (number, pair)
            for number in self._connection.scalars(query).all()
            for pair in self._read(number)
            if _text(pair) == _text(wanted)
        ]

    def remove(self, number: int, pair: AlignedPair) -> None:
        block = self._read(number)[::-1]
        block.remove(pair)
        if block:
            changed = update(schema.corpus).values(data=pack(block[::-1]))
            self._connection.execute(changed.where(_BLOCKS.id == number))
        else:
            self._connection.execute(delete(schema.corpus).where(_BLOCKS.id == number))
        if (digest := _digest(pair)) not in map(_digest, block):
            entry = (_INDEX.digest == digest, _INDEX.block == number)
            self._connection.execute(delete(schema.corpus_index).where(*entry))

    def _read(self, number: int) -> list[AlignedPair]:
        try:
            return unpack(self._connection.scalar(select(_BLOCKS.data).where(_BLOCKS.id == number)))
        except (zstandard.ZstdError, TypeError, ValueError) as error:
            raise Damaged(f"block {number} of the corpus: {error}") from error


def pack(pairs: Sequence[AlignedPair]) -> bytes:
    """A JSON array for each field, since like text compresses better together."""
    rows = ((*_text(pair), list(map(format_links, pair.alignments)), pair.weight) for pair in pairs)
    text = json.dumps(list(zip(*rows, strict=True)), ensure_ascii=False, separators=(",", ":"))
    return zstandard.ZstdCompressor(level=9, write_checksum=True).compress(text.encode())


def unpack(data: bytes) -> list[AlignedPair]:
    columns = json.loads(zstandard.decompress(data))
    return [
        AlignedPair(
            tuple(source.split(" ")),
            tuple(target.split(" ")),
            tuple(map(_links, links)),
            tree,
            weight,
        )
        for source, target, tree, links, weight in zip(*columns, strict=True)
    ]


def _links(text: str) -> Links:
    numbers = iter(map(int, text.replace("-", " ").split(" ") if text else ()))
    return tuple(zip(numbers, numbers, strict=True))


def _text(pair: AlignedPair) -> tuple[str, str, str | None]:
    return " ".join(pair.source), " ".join(pair.target), pair.tree


def _digest(pair: AlignedPair) -> int:
    source, target, _ = _text(pair)
    digest = hashlib.blake2b(f"{source}\n{target}".encode(), digest_size=4).digest()
    return int.from_bytes(digest, signed=True)
