"""Sentence pairs as padded arrays of word codes, so that numpy aligns many at once."""

import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from hiero.pairs import Links

Form = Literal["word", "prefix"]
"""Whether words are compared whole or by their first letters. Case is always ignored."""

WordPair = tuple[Sequence[str], Sequence[str]]
Codes = NDArray[np.uint64]
Linked = NDArray[np.bool_]
"""Whether two words are linked, indexed by pair, source position and target position."""

PREFIX_LETTERS = 4
PADDING = 0
_WORD_BIT = 1 << 31
"""A bit that is set in every word's code, so that small codes are free for other uses."""
_BATCH_CELLS = 100_000
"""About the most (source word, target word) cells in a batch."""
_LENGTH_BAND = 4
"""The source lengths within a batch differ by less than this."""


def word_codes(words: Sequence[str], form: Form) -> list[int]:
    """Hashes each word to a code, so that no vocabulary is held and no spelling is reserved."""
    letters = PREFIX_LETTERS if form == "prefix" else None
    return [
        zlib.crc32(word.lower()[:letters].encode("utf-8", "surrogatepass")) | _WORD_BIT
        for word in words
    ]


@dataclass(frozen=True)
class Batch:
    indices: Sequence[int]
    """The positions of the batch's pairs in the sequence given to `make_batches`."""
    source: Codes
    """Word codes of shape (pairs, longest source), padded at the right."""
    target: Codes

    def linked(self, records: Sequence[bytes]) -> Linked:
        """The links of this batch's pairs, given each `files.links_record` of the sequence."""
        own = [records[index][2:] for index in self.indices]
        rows = np.repeat(np.arange(len(own)), [len(links) // 2 for links in own])
        points = np.frombuffer(b"".join(own), np.uint8)
        linked = np.zeros((*self.source.shape, self.target.shape[1]), np.bool_)
        linked[rows, points[::2], points[1::2]] = True
        return linked


def make_batches(pairs: Sequence[WordPair], form: Form) -> Iterator[Batch]:
    """Groups pairs of similar lengths, to keep the padding small. No side may be empty."""

    words = list({word for pair in pairs for side in pair for word in side})
    code_of = dict(zip(words, word_codes(words, form), strict=True)).__getitem__

    def shape(index: int) -> tuple[int, int]:
        source, target = pairs[index]
        return len(source) // _LENGTH_BAND, len(target)

    def batch(indices: list[int]) -> Batch:
        source, target = (_padded([pairs[n][side] for n in indices], code_of) for side in (0, 1))
        return Batch(indices, source, target)

    group: list[int] = []
    for index in sorted(range(len(pairs)), key=shape):
        band, length = shape(index)
        cells = len(group) * (band + 1) * _LENGTH_BAND * length
        if group and (band != shape(group[0])[0] or cells > _BATCH_CELLS):
            yield batch(group)
            group = []
        group.append(index)
    if group:
        yield batch(group)


def _padded(sentences: Sequence[Sequence[str]], code_of: Callable[[str], int]) -> Codes:
    lengths = np.array([len(words) for words in sentences])
    codes = np.full((len(sentences), lengths.max()), PADDING, np.uint64)
    found = np.fromiter(map(code_of, chain.from_iterable(sentences)), np.uint64)
    codes[np.arange(codes.shape[1]) < lengths[:, None]] = found
    return codes


def links_of(linked: NDArray[np.bool_]) -> Links:
    """The true cells of one pair's (source, target) matrix."""
    sources, targets = linked.nonzero()
    return tuple(zip(sources.tolist(), targets.tolist(), strict=True))
