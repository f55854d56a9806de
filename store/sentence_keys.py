"""The hash keys under which a source sentence is indexed. They are part of the stored format."""

import zlib
from collections.abc import Collection, Iterable, Sequence
from itertools import filterfalse, pairwise


def word_keys(words: Sequence[str]) -> set[int]:
    return _keys(words)


def bigram_keys(words: Sequence[str], common: Collection[str] = ()) -> set[int]:
    """The keys of the sentence's bigrams, with an empty word added at each end.

    A bigram is left out if it has only `common` or empty words.
    """
    return _keys(map(" ".join, filterfalse({"", *common}.issuperset, pairwise(("", *words, "")))))


def half_keys(words: Sequence[str]) -> set[int]:
    """The keys of the sentence's two halves. Replacing one word leaves one of them unchanged."""
    middle = len(words) // 2
    halves = " ".join(words[:middle]), " ".join(words[middle:])
    return _keys(f"{len(words)}\n{at}\n{half}" for at, half in enumerate(halves) if half)


def whole_key(words: Sequence[str]) -> int:
    return _keys([f"\n{' '.join(words)}"]).pop()


def _keys(texts: Iterable[str]) -> set[int]:
    """Each text's CRC-32, shifted to a signed range so that SQLite stores it in four bytes."""
    return {crc - (1 << 31) for crc in map(zlib.crc32, map(str.encode, texts))}
