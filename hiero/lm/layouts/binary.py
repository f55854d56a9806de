"""What the layouts of KenLM's binary format, version 5, share. All numbers are little-endian."""

import struct
from dataclasses import dataclass
from enum import IntEnum
from typing import BinaryIO, Self

_MAGIC = b"mmap lm http://kheafield.com/code format version 5\n"
# Known values, by which a reader checks its own byte order and number formats.
_SANITY = struct.pack("<56s3f3IQ", _MAGIC, 0, 1, -0.5, 1, 0xFFFFFFFF, 0, 1)
# Order, buckets per entry, kind, whether spellings follow, and the version of that kind.
_PARAMETERS = struct.Struct("<B3xfI?3xI")
_ALL_BITS = (1 << 64) - 1


class Kind(IntEnum):
    """KenLM's model types. An array trie has compressed pointers.

    A `REST_PROBING` entry has a third number, the rest cost, which hiero never uses.
    """

    PROBING = 0
    REST_PROBING = 1
    TRIE = 2
    QUANTIZED_TRIE = 3
    ARRAY_TRIE = 4
    QUANTIZED_ARRAY_TRIE = 5


@dataclass(frozen=True)
class Header:
    kind: Kind
    counts: tuple[int, ...]
    """How many n-grams of each length, unigrams first."""
    buckets_per_entry: float = 1.5

    @classmethod
    def read(cls, file: BinaryIO) -> Self:
        """Reads the header without checking it, so kenlm must have accepted the file already."""
        file.seek(len(_SANITY))
        order, buckets_per_entry, kind, *_ = _PARAMETERS.unpack(file.read(_PARAMETERS.size))
        return cls(Kind(kind), struct.unpack(f"<{order}Q", file.read(8 * order)), buckets_per_entry)

    @property
    def is_trie(self) -> bool:
        return self.kind >= Kind.TRIE

    def __bytes__(self) -> bytes:
        order = len(self.counts)
        packed = _SANITY
        packed += _PARAMETERS.pack(order, self.buckets_per_entry, self.kind, True, self.is_trie)
        packed += struct.pack(f"<{order}Q", *self.counts)
        return packed + bytes(-len(packed) % 8)

    def buckets(self, count: int) -> int:
        """The buckets in a probing table of `count` entries, in single precision as in kenlm."""
        return max(count + 1, int(_single(self.buckets_per_entry * _single(count))))


def _single(number: float) -> float:
    return float(struct.unpack("f", struct.pack("f", number))[0])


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
