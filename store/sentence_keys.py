"""The keys under which a sentence is indexed. They are part of the format."""

import zlib
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise


def word_keys(words: Sequence[str]) -> set[int]:
    return _keys(words)


def bigram_keys(words: Sequence[str], common: Collection[str] = ()) -> set[int]:
    """The sentence's two ends count as words. Those of `common` words alone are left out."""
    skipped = {"", *common}
    return _keys(
        " ".join(pair) for pair in pairwise(("", *words, "")) if not skipped.issuperset(pair)
    )


def half_keys(words: Sequence[str]) -> set[int]:
    """Two sentences that differ by one replaced word share one of these."""
    middle = len(words) // 2
    halves = " ".join(words[:middle]), " ".join(words[middle:])
    return _keys(f"{len(words)}\n{at}\n{half}" for at, half in enumerate(halves) if half)


def whole_key(words: Sequence[str]) -> int:
    return _keys([f"\n{' '.join(words)}"]).pop()


def _keys(texts: Iterable[str]) -> set[int]:
    """Signed, so that SQLite stores each in four bytes."""
    return {zlib.crc32(text.encode()) - (1 << 31) for text in texts}
