"""Counts from an aligned corpus: of words, of links, of unlinked words and of jump widths."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hiero.alignment.batches import PADDING, Batch, Codes, Linked

ANY = np.uint64(1)
"""A special code. The count of (word, ANY) is how often the word occurs."""
UNLINKED = np.uint64(2)
"""A special code. The count of (word, UNLINKED) is how often the word has no link."""
LONGEST_JUMP = 100
MAX_ENTRIES = 2_000_000
"""The rarest entries beyond this many are dropped, which bounds memory and the file."""

_MERGE_EVERY = 500_000
_VALUE_BITS = np.uint64(16)
_VALUE_MASK = np.uint64(0xFFFF)
_SCRAMBLE = np.uint64(0x9E3779B97F4A7C15)
_ENTRY = np.dtype("<u8")
_JUMP_SHAPE = (2, 2 * LONGEST_JUMP + 1)


def _keys(source: Codes | np.uint64, target: Codes | np.uint64) -> Codes:
    mixed: Codes = np.multiply((source << np.uint64(32)) | target, _SCRAMBLE)
    return mixed & ~_VALUE_MASK


@dataclass(frozen=True)
class LinkTable:
    """Finished counts. The entries are memory-mapped from their file."""

    entries: Codes
    """Sorted 64-bit entries: a 48-bit hash of two codes, then the top 16 bits of a float32
    count."""
    jumps: NDArray[np.float64]
    """Row 0 counts jumps over the source from one target word's link to the next, and row 1
    jumps over the target. The middle column is a jump of zero."""

    @classmethod
    def empty(cls) -> "LinkTable":
        return cls(np.zeros(1, _ENTRY), np.zeros(_JUMP_SHAPE))

    @classmethod
    def load(cls, stem: Path) -> "LinkTable":
        entries = np.asarray(np.load(stem.with_suffix(".links.npy"), mmap_mode="r"))
        jumps = np.load(stem.with_suffix(".jumps.npy"))
        shaped = entries.dtype == _ENTRY and entries.ndim == 1 and jumps.shape == _JUMP_SHAPE
        if not (shaped and entries.size and np.isfinite(jumps).all() and jumps.min() >= 0):
            raise ValueError("it is not a table of link counts")
        return cls(entries, jumps)

    def save(self, stem: Path) -> None:
        np.save(stem.with_suffix(".links.npy"), self.entries.astype(_ENTRY, copy=False))
        np.save(stem.with_suffix(".jumps.npy"), self.jumps)

    def count(self, source: Codes | np.uint64, target: Codes | np.uint64) -> NDArray[np.float64]:
        """The count of each pair of codes, or zero for an unseen pair. The arguments broadcast."""
        keys = _keys(source, target)
        found = self.entries.take(self.entries.searchsorted(keys), mode="clip") ^ keys
        bits = np.where(found <= _VALUE_MASK, found << _VALUE_BITS, 0).astype(np.uint32)
        return bits.view(np.float32).astype(np.float64)


class LinkCounts:
    """Sums counts in bounded memory."""

    def __init__(self) -> None:
        self._keys: list[Codes] = [np.zeros(0, np.uint64)]
        self._counts: list[NDArray[np.float32]] = [np.zeros(0, np.float32)]
        self._unmerged = 0
        self._jumps = np.zeros(_JUMP_SHAPE)

    def add(self, batch: Batch, linked: Linked) -> None:
        rows, sources, targets = linked.nonzero()
        self._add_each(_keys(batch.source[rows, sources], batch.target[rows, targets]))
        in_source, in_target = batch.source != PADDING, batch.target != PADDING
        self._add_each(_keys(batch.source[in_source], ANY))
        self._add_each(_keys(ANY, batch.target[in_target]))
        self._add_each(_keys(batch.source[in_source & ~linked.any(axis=2)], UNLINKED))
        self._add_each(_keys(UNLINKED, batch.target[in_target & ~linked.any(axis=1)]))
        self._jumps[0] += _count_jumps(linked, in_source.sum(axis=1))
        self._jumps[1] += _count_jumps(linked.transpose(0, 2, 1), in_target.sum(axis=1))

    def packed(self) -> bytes:
        """The counts as bytes, for another process to `absorb`."""
        self._merge()
        return self._jumps.tobytes() + self._keys[0].tobytes() + self._counts[0].tobytes()

    def absorb(self, packed: bytes) -> None:
        self._jumps += np.frombuffer(packed, np.float64, self._jumps.size).reshape(_JUMP_SHAPE)
        size = (len(packed) - self._jumps.nbytes) // (8 + 4)
        keys = np.frombuffer(packed, np.uint64, size, self._jumps.nbytes)
        self._append(keys, np.frombuffer(packed[len(packed) - 4 * size :], np.float32))

    def table(self) -> LinkTable:
        self._merge()
        rounded = (self._counts[0].view(np.uint32) + np.uint32(0x8000)) >> _VALUE_BITS
        return LinkTable(self._keys[0] | rounded, self._jumps)

    def _merge(self) -> None:
        """Sums repeated entries, and drops the rarest if there are too many."""
        keys, counts = np.concatenate(self._keys), np.concatenate(self._counts)
        self._keys, self._counts, self._unmerged = [], [], 0
        order = keys.argsort(kind="stable")
        keys, counts = keys[order], counts[order]
        del order
        starts = np.flatnonzero(np.concatenate(([True], keys[1:] != keys[:-1]))[: keys.size])
        keys, counts = keys[starts], np.add.reduceat(counts, starts)
        if keys.size > MAX_ENTRIES:
            least = np.partition(counts, -MAX_ENTRIES)[-MAX_ENTRIES]
            is_kept = counts > least
            is_kept[np.flatnonzero(counts == least)[: MAX_ENTRIES - is_kept.sum()]] = True
            keys, counts = keys[is_kept], counts[is_kept]
        self._keys, self._counts = [keys], [counts]

    def _add_each(self, keys: Codes) -> None:
        self._append(keys, np.ones(keys.size, np.float32))

    def _append(self, keys: Codes, counts: NDArray[np.float32]) -> None:
        self._keys.append(keys)
        self._counts.append(counts)
        self._unmerged += keys.size
        if self._unmerged > _MERGE_EVERY:
            self._merge()


def _count_jumps(linked: Linked, lengths: NDArray[np.int64]) -> NDArray[np.int64]:
    """A histogram of the jumps along axis 1 between the links of successive words on axis 2.

    It includes the jumps from the start of the sentence and to its end.
    """
    pairs = len(linked)
    places = np.column_stack((np.full(pairs, -1), linked.argmax(axis=1), lengths))
    ends = np.ones((pairs, 1), np.bool_)
    rows, columns = np.hstack((ends, linked.any(axis=1), ends)).nonzero()
    jumps = np.diff(places[rows, columns])[np.diff(rows) == 0].clip(-LONGEST_JUMP, LONGEST_JUMP)
    return np.bincount(jumps + LONGEST_JUMP, minlength=_JUMP_SHAPE[1])
