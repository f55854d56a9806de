"""A text file of keys in order, each on a line with its values, that is searched in place."""

import functools
import mmap
from collections.abc import Mapping, Sequence
from pathlib import Path

_MAX_KEY_CHARACTERS = 100


class SortedTable:
    """A memory-mapped table with binary search, so that it opens at once at any size."""

    def __init__(self, path: Path | None) -> None:
        self._lines: bytes | mmap.mmap = b""
        if path and path.stat().st_size:
            with path.open("rb") as file:
                self._lines = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        self._cached = functools.lru_cache(maxsize=1 << 13)(self._search)

    def get(self, key: str) -> tuple[str, ...]:
        """The values on the key's line, or none if the key is absent."""
        return self._cached(key) if len(key) <= _MAX_KEY_CHARACTERS else ()

    def _search(self, word: str) -> tuple[str, ...]:
        key, lines = word.encode("utf-8", "replace"), self._lines
        low, high = 0, len(lines)
        while low < high:
            start = lines.rfind(b"\n", 0, (low + high) // 2) + 1
            end = lines.find(b"\n", start) + 1 or len(lines)
            found, _, values = lines[start:end].partition(b" ")
            if found == key:
                return tuple(values.rstrip(b"\n").decode("utf-8", "replace").split(" "))
            low, high = (end, high) if found < key else (low, start)
        return ()


def write_table(path: Path, rows: Mapping[str, Sequence[str]]) -> None:
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(" ".join([key, *rows[key]]) + "\n" for key in sorted(rows))
