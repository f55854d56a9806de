"""Lines and words, as every part of hiero understands them."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from hiero.corpus.composing import composed
from hiero.corpus.decoding import decode_chunks
from hiero.corpus.streams import CHUNK_BYTES, open_binary
from hiero.errors import InputError

__all__ = ["SPACES", "is_blank", "open_binary", "read_lines", "split_lines", "split_words"]

SPACES = " \t\n\r\f\v"
"""The characters that separate words. As in word aligners, other Unicode spaces do not."""

MAX_LINE_CHARACTERS = 1 << 24

_WORD = re.compile(f"[^{SPACES}]+")


def split_words(line: str) -> tuple[str, ...]:
    """The words of a tokenised line, in NFC and without a leading byte-order mark."""
    return tuple(_WORD.findall(composed(line.lstrip("\ufeff"))))


def is_blank(line: str) -> bool:
    return not line.strip(SPACES)


def read_lines(
    path: Path, encoding: str | None = None, *, is_lenient: bool = False
) -> Iterator[str]:
    """Streams a file's lines in NFC, without line ends or byte-order marks. A lone CR is text."""
    with open_binary(path) as file:
        chunks = decode_chunks(file.read(CHUNK_BYTES), file, path, encoding, is_lenient=is_lenient)
        yield from split_lines(chunks, path)


def split_lines(chunks: Iterable[str], path: Path) -> Iterator[str]:
    """Cuts decoded text into lines, as `read_lines` does. `path` names the file in errors."""
    count = 0
    unfinished = ""
    for chunk in chunks:
        lines = chunk.split("\n")
        lines[0] = unfinished + lines[0]
        if len(lines[0]) > MAX_LINE_CHARACTERS:
            raise InputError(
                f"{path}:{count + 1}: the line is over {MAX_LINE_CHARACTERS:,} characters long"
            )
        unfinished = lines.pop()
        count += len(lines)
        yield from map(_cleaned, lines)
    if unfinished.lstrip("\ufeff"):
        yield _cleaned(unfinished)


def _cleaned(line: str) -> str:
    return composed(line.lstrip("\ufeff").removesuffix("\r"))
