"""Writing KenLM's probing layout.

In order: a header; a hash table from spellings to ids; the unigrams by id; a hash table for each
higher order; and the spellings.
"""

import struct
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

import numpy as np

from hiero.lm.layouts.binary import Header, Kind, murmur_hash
from hiero.lm.ngrams import BackoffModel, kenlm_hash, make_records
from hiero.lm.workspace import Workspace
from hiero.resources import Progress
from hiero.work.shards import Keys, Records

_ALL_BITS = (1 << 64) - 1

_WORD_BUCKET = np.dtype([("key", "<u8"), ("id", "<u4")])
_UNIGRAM = np.dtype([("prob", "<f4"), ("backoff", "<f4")])
_MIDDLE_BUCKET = np.dtype([("key", "<u8"), ("prob", "<f4"), ("backoff", "<f4")])
_LONGEST_BUCKET = np.dtype([("key", "<u8"), ("prob", "<f4")])


def write_probing(
    model: BackoffModel, path: Path, workspace: Workspace, progress: Progress
) -> None:
    """Writes `model`, which must hold the context and the suffix of each of its n-grams."""
    vocabulary = model.vocabulary
    order = len(model.sections)
    header = Header(Kind.PROBING, tuple(section.count for section in model.sections))
    with path.open("w+b") as file:
        file.write(bytes(header))

        file.write(struct.pack("<II", 0, len(vocabulary)))
        hashes = np.fromiter(map(murmur_hash, vocabulary), np.uint64, len(vocabulary))
        words = make_records(_WORD_BUCKET, key=hashes, id=np.arange(len(vocabulary)))
        # <unk> is what a failed lookup gives, so it has no bucket.
        _write_table(file, header, _WORD_BUCKET, len(vocabulary), [words[1:]], workspace)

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
            _write_table(file, header, dtype, section.count, buckets, workspace)

        file.writelines(word + b"\0" for word in vocabulary)


def _middle_buckets(entries: Records) -> Records:
    keys = kenlm_hash(entries["words"])
    return make_records(
        _MIDDLE_BUCKET, key=keys, prob=abs(entries["prob"]), backoff=entries["backoff"]
    )


def _longest_buckets(entries: Records) -> Records:
    return make_records(_LONGEST_BUCKET, key=kenlm_hash(entries["words"]), prob=entries["prob"])


def _write_table(
    file: BinaryIO,
    header: Header,
    dtype: np.dtype[np.void],
    count: int,
    batches: Iterable[Records],
    workspace: Workspace,
) -> None:
    """Appends a linear-probing table, filled from front to back. Key zero marks an empty bucket."""
    size = header.buckets(count)

    def home_then_key(entries: Records) -> Keys:
        rest, home = np.divmod(entries["key"], np.uint64(size))
        rank: Keys = home * np.uint64(_ALL_BITS // size) + rest
        return rank

    by_home = workspace.shards(dtype, workspace.shard_count(count), home_then_key)
    for number, batch in enumerate(batches):
        by_home.put(number, batch)

    start = file.tell()
    written = 0
    overflow = []
    for entries in by_home.in_order():
        homes = (entries["key"] % np.uint64(size)).astype(np.int64)
        # Each entry takes the bucket that it hashes to, or else the one after the previous entry.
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
    workspace.work.discard(by_home.folder)

    # A probe that runs off the end goes on from the front.
    file.seek(start)
    for entry in np.concatenate(overflow):
        while any(file.read(dtype.itemsize)):
            pass
        file.seek(-dtype.itemsize, 1)
        file.write(entry.tobytes())
    file.seek(start + size * dtype.itemsize)
