"""Writing KenLM's binary format, version 5, in its probing layout. All is little-endian.

In order: a header; a hash table from spellings to ids; the unigrams by id; a hash table for each
higher order; and the spellings.
"""

import struct
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

import numpy as np

from hiero.lm.ngrams import BackoffModel, Keys, Records, kenlm_hash, make_records
from hiero.lm.shards import Shards, Workspace
from hiero.resources import Progress

_MAGIC = b"mmap lm http://kheafield.com/code format version 5\n"
_BUCKETS_PER_ENTRY = 1.5
_ALL_BITS = (1 << 64) - 1

_WORD_BUCKET = np.dtype([("key", "<u8"), ("id", "<u4")])
_UNIGRAM = np.dtype([("prob", "<f4"), ("backoff", "<f4")])
_MIDDLE_BUCKET = np.dtype([("key", "<u8"), ("prob", "<f4"), ("backoff", "<f4")])
_LONGEST_BUCKET = np.dtype([("key", "<u8"), ("prob", "<f4")])


def write_binary(model: BackoffModel, path: Path, workspace: Workspace, progress: Progress) -> None:
    """Every n-gram's context and suffix must be in `model` too."""
    vocabulary = model.vocabulary
    order = len(model.sections)
    with path.open("w+b") as file:
        file.write(_header([section.count for section in model.sections]))

        file.write(struct.pack("<II", 0, len(vocabulary)))
        hashes = np.fromiter(map(murmur_hash, vocabulary), np.uint64, len(vocabulary))
        words = make_records(_WORD_BUCKET, key=hashes, id=np.arange(len(vocabulary)))
        # <unk> is what a failed lookup gives, so it has no bucket.
        _write_table(file, _WORD_BUCKET, len(vocabulary), [words[1:]], workspace)

        # Below the top order, a probability's sign bit is a flag. Cleared, it tells kenlm that a
        # longer n-gram may end with this one, which is always safe to say.
        for batch in model.sections[0].batches:
            file.write(
                make_records(_UNIGRAM, prob=abs(batch["prob"]), backoff=batch["backoff"]).tobytes()
            )
        file.write(bytes(_UNIGRAM.itemsize))  # Room that kenlm leaves for a missing <unk>.

        for length, section in enumerate(model.sections[1:], 2):
            progress("Writing the language model", length - 1, order)
            if length < order:
                dtype, buckets = _MIDDLE_BUCKET, map(_middle_buckets, section.batches)
            else:
                dtype, buckets = _LONGEST_BUCKET, map(_longest_buckets, section.batches)
            _write_table(file, dtype, section.count, buckets, workspace)

        file.writelines(word + b"\0" for word in vocabulary)


def murmur_hash(text: bytes) -> int:
    """Appleby's MurmurHash64A with seed zero, by which kenlm looks words up."""
    multiplier = 0xC6A4A7935BD1E995
    state = len(text) * multiplier & _ALL_BITS
    for start in range(0, len(text), 8):
        block = int.from_bytes(text[start : start + 8], "little")
        if start + 8 <= len(text):
            block = block * multiplier & _ALL_BITS
            block = (block ^ block >> 47) * multiplier & _ALL_BITS
        state = (state ^ block) * multiplier & _ALL_BITS
    state = (state ^ state >> 47) * multiplier & _ALL_BITS
    return state ^ state >> 47


def _header(counts: list[int]) -> bytes:
    # Known values, by which a reader checks its own byte order and number formats.
    header = struct.pack("<56s3f3IQ", _MAGIC, 0, 1, -0.5, 1, 0xFFFFFFFF, 0, 1)
    # Order, table size, layout (probing), whether spellings follow, and the layout's version.
    header += struct.pack("<B3xfI?3xI", len(counts), _BUCKETS_PER_ENTRY, 0, True, 0)
    header += struct.pack(f"<{len(counts)}Q", *counts)
    return header + bytes(-len(header) % 8)


def _middle_buckets(entries: Records) -> Records:
    keys = kenlm_hash(entries["words"])
    return make_records(
        _MIDDLE_BUCKET, key=keys, prob=abs(entries["prob"]), backoff=entries["backoff"]
    )


def _longest_buckets(entries: Records) -> Records:
    return make_records(_LONGEST_BUCKET, key=kenlm_hash(entries["words"]), prob=entries["prob"])


def _write_table(
    file: BinaryIO,
    dtype: np.dtype[np.void],
    count: int,
    batches: Iterable[Records],
    workspace: Workspace,
) -> None:
    """Appends a linear-probing table, filled from front to back. Key zero marks an empty bucket."""
    # kenlm works out the size from the count in single precision, and so must we.
    size = max(count + 1, int(np.float32(_BUCKETS_PER_ENTRY) * np.float32(count)))

    def home_then_key(entries: Records) -> Keys:
        rest, home = np.divmod(entries["key"], np.uint64(size))
        rank: Keys = home * np.uint64(_ALL_BITS // size) + rest
        return rank

    by_home = Shards(workspace, workspace.shard_count(count), dtype, home_then_key)
    for batch in batches:
        by_home.add(batch)

    start = file.tell()
    written = 0
    overflow = []
    for entries in by_home.drain():
        homes = (entries["key"] % np.uint64(size)).astype(np.int64)
        # Each entry takes its home, or the bucket after the entry before it.
        ranks = np.arange(len(entries))
        places = np.maximum.accumulate(np.maximum(homes - ranks, written)) + ranks
        fitting = int(places.searchsorted(size))
        overflow.append(entries[fitting:].copy())
        if fitting:
            buckets = np.zeros(places[fitting - 1] + 1 - written, dtype)
            buckets[places[:fitting] - written] = entries[:fitting]
            file.write(buckets.tobytes())
            written += len(buckets)
    file.write(bytes((size - written) * dtype.itemsize))

    # A probe that runs off the end goes on from the front.
    file.seek(start)
    for entry in np.concatenate(overflow):
        while any(file.read(dtype.itemsize)):
            pass
        file.seek(-dtype.itemsize, 1)
        file.write(entry.tobytes())
    file.seek(start + size * dtype.itemsize)
