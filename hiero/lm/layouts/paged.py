"""Opening a KenLM binary to be read through a cache of a fixed size, in place of mapping it."""

from pathlib import Path
from typing import BinaryIO

from hiero._native import PagedModel, ProbingTable, TrieLevel
from hiero.lm.layouts.binary import Header, Kind
from hiero.lm.layouts.trie_shape import tables_start, trie_shape


def open_paged(path: Path, cache_bytes: int) -> PagedModel:
    """Opens the file without checking it, so kenlm must have accepted it already."""
    with path.open("rb") as file:
        header = Header.read(file)
        if header.is_trie:
            return PagedModel.trie(file.fileno(), cache_bytes, *_trie_parts(file, header))
        return PagedModel.probing(file.fileno(), cache_bytes, _probing_tables(header))


def _probing_tables(header: Header) -> list[ProbingTable]:
    values = 12 if header.kind == Kind.REST_PROBING else 8
    words, *middles, longest = header.counts
    sizes = [
        (header.buckets(words), 12),
        (words + 1, values),
        *((header.buckets(count), 8 + values) for count in middles),
        (header.buckets(longest), 12),
    ]
    place = len(bytes(header)) + 8
    tables = []
    for buckets, bucket_bytes in sizes:
        tables.append(ProbingTable(place, buckets, bucket_bytes))
        place += buckets * bucket_bytes
    return tables


def _trie_parts(file: BinaryIO, header: Header) -> tuple[int, int, list[TrieLevel]]:
    value_bits = most_high_bits = None
    if header.kind in (Kind.QUANTIZED_TRIE, Kind.QUANTIZED_ARRAY_TRIE):
        file.seek(tables_start(header) + 1)
        value_bits = file.read(1)[0], file.read(1)[0]
    if header.kind in (Kind.ARRAY_TRIE, Kind.QUANTIZED_ARRAY_TRIE):
        file.seek(trie_shape(header, value_bits, None).levels[0].start + 1)
        most_high_bits = file.read(1)[0]
    shape = trie_shape(header, value_bits, most_high_bits)

    table = shape.tables + 8
    levels = []
    for one in shape.levels:
        tables = (table, table + (4 << one.prob_bits)) if value_bits else (0, 0)
        table += (4 << one.prob_bits) + (4 << one.backoff_bits)
        widths = one.word_bits, one.prob_bits, one.backoff_bits, one.pointer_bits
        levels.append(TrieLevel(one.array, one.array_size, one.rows, *tables, *widths))
    return len(bytes(header)), shape.unigrams, levels
