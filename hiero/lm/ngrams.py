"""N-grams as rows of word ids, and the keys that identify them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hiero.work.shards import Keys, Records

NO_EXTENSION = -0.0
"""The backoff of an n-gram that is the prefix of no longer n-gram. kenlm drops such an n-gram from
its state, so more hypotheses recombine. Any other zero backoff is +0.0."""


@dataclass(frozen=True)
class Section:
    """All n-grams of one length, in batches of `entry_type`. Unigrams come in order of id."""

    count: int
    batches: Iterable[Records]


@dataclass(frozen=True)
class BackoffModel:
    """What an ARPA file holds. Each section's batches can be iterated only once."""

    vocabulary: Sequence[bytes]
    """Spellings by id; id 0 is <unk>."""
    sections: Sequence[Section]


def ngram_type(length: int, **fields: Any) -> np.dtype[np.void]:
    """A record of `length` word ids, first word first, and the given fields."""
    return np.dtype([("words", np.uint32, (length,)), *fields.items()])


def entry_type(length: int) -> np.dtype[np.void]:
    """An n-gram with its probability and backoff, both log10."""
    return ngram_type(length, prob=np.float32, backoff=np.float32)


def make_records(dtype: np.dtype[np.void], **columns: Any) -> Records:
    """A structured array from its columns. The first sets the length; the others may be scalars."""
    records = np.empty(len(next(iter(columns.values()))), dtype)
    for name, column in columns.items():
        records[name] = column
    return records


def kenlm_hash(words: NDArray[np.uint32]) -> Keys:
    """The key under which kenlm looks up each row of `words`, working back from the last word."""
    hashes = words[:, -1].astype(np.uint64)
    for position in range(words.shape[1] - 2, -1, -1):
        hashes *= np.uint64(8978948897894561157)
        hashes ^= (words[:, position] + np.uint64(1)) * np.uint64(17894857484156487943)
    return hashes


def key_of(words: NDArray[np.uint32]) -> Keys:
    """Evenly spread keys, which are equal only for n-grams that kenlm cannot tell apart."""
    return kenlm_hash(words) * np.uint64(0x9E3779B97F4A7C15)


def own_key(records: Records) -> Keys:
    return key_of(records["words"])


def context_key(records: Records) -> Keys:
    """The key of each n-gram without its last word."""
    return key_of(records["words"][:, :-1])


def suffix_key(records: Records) -> Keys:
    """The key of each n-gram without its first word."""
    return key_of(records["words"][:, 1:])


def run_starts(sorted_keys: Keys) -> NDArray[np.intp]:
    """Where each run of equal keys begins."""
    is_start = np.ones(len(sorted_keys), bool)
    is_start[1:] = sorted_keys[1:] != sorted_keys[:-1]
    return np.flatnonzero(is_start)
