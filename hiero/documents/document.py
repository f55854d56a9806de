"""The open file and the options that a format's reader is given."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from hiero.corpus.decoding import declared_legacy_encoding, decode_chunks, decode_head
from hiero.corpus.inputs import TextPair
from hiero.corpus.languages import is_language, pair_distance
from hiero.corpus.lines import split_lines, split_words
from hiero.errors import InputError

Declaration = Callable[[bytes], bytes | None]
"""Finds the name of the encoding that a file declares in its first bytes, if it declares one."""


class UnsuitedError(InputError):
    """A file is valid but does not suit the job, as when it is in other languages.

    Such a file is skipped if it was found in a folder, and is an error if the user named it.
    """


@dataclass(frozen=True)
class ReadOptions:
    """How a command wants its files read."""

    encoding: str | None = None
    columns: tuple[str, str] | None = None
    """The value of `--columns`: two column names, column numbers or languages."""
    languages: tuple[str, str] | None = None
    """The model's source and target language, if it is a model of raw text."""
    tags: bool = False
    """Whether inline codes become tags. Otherwise they are dropped."""
    as_formerly: bool = False
    """Whether to read files as hiero 0.1 did."""
    are_terms: bool = False
    """Whether the pairs are for a glossary."""
    is_lenient: bool = False
    """Whether a bad line becomes a pair with a `fault`, and a bad byte U+FFFD, and not an error."""

    @property
    def direction(self) -> tuple[str, str] | None:
        """The source and target language to look for. `columns` gives them only if both are
        language codes, since it may be meant for a table among the other files."""
        if self.columns and all(map(is_language, self.columns)):
            return self.columns
        return self.languages


@dataclass
class Document:
    """An open file. It may be a pipe, so its first bytes are kept and the rest is read once."""

    path: Path
    head: bytes
    rest: BinaryIO
    options: ReadOptions
    is_named: bool = True
    """False for a file found in a folder or an archive, whose format and languages must be
    beyond doubt."""
    target_language: str | None = None
    """The target language that the file declares. The reader sets it on reaching it."""
    unconfirmed: int = 0
    """How many targets the reader has left out because no person has confirmed them."""

    def preview(self) -> str:
        """The text of the file's first bytes."""
        return decode_head(self.head, self.options.encoding)

    def encoding(self, declaration: Declaration) -> str | None:
        """The encoding that the user gave, or else a legacy one that the file declares."""
        return self.options.encoding or declared_legacy_encoding(declaration(self.head), self.path)

    def chunks(self, declaration: Declaration = lambda _: None) -> Iterator[str]:
        encoding, is_lenient = self.encoding(declaration), self.options.is_lenient
        return decode_chunks(self.head, self.rest, self.path, encoding, is_lenient=is_lenient)

    def lines(self) -> Iterator[str]:
        return split_lines(self.chunks(), self.path)

    def pair(self, source: str, target: str, line: int) -> TextPair:
        """A pair whose sides are one line each, however the file wrapped them."""
        source, target = (" ".join(split_words(side)) for side in (source, target))
        return TextPair(source, (target,), (), f"{self.path}:{line}")

    def unreadable(self, line: int, cause: str, text: str) -> TextPair:
        """Raises, unless the reader is lenient. Then the pair's source is the line's `text`."""
        if not self.options.is_lenient:
            raise self.error(line, cause)
        return TextPair(text, ("",), (), f"{self.path}:{line}", fault=cause)

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.path}:{line}: {cause}")

    def is_reversed(self, source: str | None, target: str | None) -> bool:
        """Whether a file that declares these languages runs against the wanted direction.

        Records `target_language`, and raises `UnsuitedError` if neither direction fits.
        """
        self.target_language = target
        wanted = self.options.direction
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
