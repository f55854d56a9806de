"""Blocks of many pairs as compressed JSON.

A rebuild sends its shards to workers in this form, and format 2 stored its corpus in it.
"""

import json
from collections.abc import Sequence

import zstandard

from hiero.pairs import AlignedPair, Links, format_links

Row = tuple[str, str, str | None, list[str], int]
"""Source, target, tree, alignments and weight."""


def pack(pairs: Sequence[AlignedPair]) -> bytes:
    """Writes one JSON array for each field, since similar text compresses better together."""
    fields = list(zip(*map(_row, pairs), strict=True))
    text = json.dumps(fields, ensure_ascii=False, separators=(",", ":"))
    return zstandard.ZstdCompressor(level=3, write_checksum=True).compress(text.encode())


def unpack(data: bytes) -> list[AlignedPair]:
    return list(map(pair_of, rows(data)))


def rows(data: bytes) -> list[Row]:
    return list(zip(*json.loads(zstandard.decompress(data)), strict=True))


def pair_of(row: Row) -> AlignedPair:
    source, target, tree, links, weight = row
    words = tuple(source.split(" ")), tuple(target.split(" "))
    return AlignedPair(*words, tuple(map(read_links, links)), tree, weight)


def read_links(text: str) -> Links:
    numbers = iter(map(int, text.replace("-", " ").split(" ") if text else ()))
    return tuple(zip(numbers, numbers, strict=True))


def _row(pair: AlignedPair) -> Row:
    links = list(map(format_links, pair.alignments))
    return " ".join(pair.source), " ".join(pair.target), pair.tree, links, pair.weight
