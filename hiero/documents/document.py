"""What every reader of a two-sided file is given."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from hiero.corpus.decoding import choose_encoding, declared, decode_chunks
from hiero.corpus.inputs import TextPair
from hiero.corpus.languages import is_language, pair_distance
from hiero.corpus.lines import split_lines, split_words
from hiero.errors import InputError

Declaration = Callable[[bytes], bytes | None]
"""Finds the encoding that a file's first bytes name."""


class UnsuitedError(InputError):
    """A sound file that has none of the wanted pairs. In a folder, it is passed over."""


@dataclass(frozen=True)
class Wanted:
    """How a command wants its files read."""

    encoding: str | None = None
    columns: tuple[str, str] | None = None
    languages: tuple[str, str] | None = None
    tags: bool = False
    """Whether inline codes become tags. Otherwise they are dropped."""

    @property
    def direction(self) -> tuple[str, str] | None:
        """The languages to look for. Columns may be meant for a table among the other files."""
        if self.columns and all(map(is_language, self.columns)):
            return self.columns
        return self.languages


@dataclass
class Document:
    """An open file. It may be a pipe, so its first bytes are kept and the rest is read once."""

    path: Path
    head: bytes
    rest: BinaryIO
    wanted: Wanted
    is_named: bool = True
    """False for what was found in a folder or an archive, which gets no benefit of the doubt."""
    target_language: str | None = None
    """As it declares, once it has been read that far."""
    unconfirmed: int = 0
    """The targets so far that were left out as guesses."""

    def preview(self) -> str:
        encoding = choose_encoding(self.head, self.wanted.encoding)
        return self.head.decode(encoding, "replace").lstrip("\ufeff")

    def encoding(self, declaration: Declaration) -> str | None:
        return self.wanted.encoding or declared(declaration(self.head), self.path)

    def chunks(self, declaration: Declaration = lambda _: None) -> Iterator[str]:
        return decode_chunks(self.head, self.rest, self.path, self.encoding(declaration))

    def lines(self) -> Iterator[str]:
        return split_lines(self.chunks(), self.path)

    def pair(self, source: str, target: str, line: int) -> TextPair:
        """A pair whose sides are one line each, however the file wrapped them."""
        source, target = (" ".join(split_words(side)) for side in (source, target))
        return TextPair(source, (target,), (), f"{self.path}:{line}")

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.path}:{line}: {cause}")

    def is_reversed(self, source: str | None, target: str | None) -> bool:
        """Whether a file that declares these languages runs against the wanted direction."""
        self.target_language = target
        wanted = self.wanted.direction
        if wanted is None:
            return False
        forward, backward = (
            pair_distance(sides, (source, target), strict=not self.is_named)
            for sides in (wanted, wanted[::-1])
        )
        if forward is None and backward is None:
            found = " to ".join(filter(None, (source, target)))
            raise UnsuitedError(f"{self.path}: holds {found}, not {wanted[0]} to {wanted[1]}")
        return backward is not None and (forward is None or backward < forward)
