"""What every reader of a two-sided file is given."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from hiero.corpus.decoding import check_encoding, choose_encoding, decode_chunks
from hiero.corpus.languages import base_language
from hiero.corpus.lines import split_lines, split_words
from hiero.corpus.reading import TextPair
from hiero.errors import InputError


@dataclass(frozen=True)
class Document:
    """An open file. It may be a pipe, so its first bytes are kept and the rest is read once."""

    path: Path
    head: bytes
    rest: BinaryIO
    encoding: str | None
    columns: tuple[str, str] | None
    languages: tuple[str, str] | None

    def preview(self) -> str:
        encoding = choose_encoding(self.head, self.encoding)
        return self.head.decode(encoding, "replace").lstrip("\ufeff")

    def chunks(self, declaration: bytes | None = None) -> Iterator[str]:
        """The text. `declaration` is a pattern that finds the encoding which the file names."""
        encoding = self.encoding or (self._declared(declaration) if declaration else None)
        return decode_chunks(self.head, self.rest, self.path, encoding)

    def lines(self) -> Iterator[str]:
        return split_lines(self.chunks(), self.path)

    def _declared(self, declaration: bytes) -> str | None:
        match = re.search(declaration, self.head)
        name = match[1].decode("ascii") if match else ""
        # A declaration that reads as ASCII is not in UTF-16, and CHARSET is a template's blank.
        if not name or name.upper().startswith(("UTF", "CHARSET")):
            return None
        try:
            check_encoding(name)
        except InputError as error:
            raise InputError(f"{self.path}: {error}; give the right one with --encoding") from None
        return name

    def pair(self, source: str, target: str, line: int) -> TextPair:
        """A pair whose sides are one line each, however the file wrapped them."""
        source, target = (" ".join(split_words(side)) for side in (source, target))
        return TextPair(source, (target,), (), f"{self.path}:{line}")

    def error(self, line: int, cause: str) -> InputError:
        return InputError(f"{self.path}:{line}: {cause}")

    def is_reversed(self, source: str | None, target: str | None) -> bool:
        """Whether a file that declares these languages runs against the wanted direction."""
        wanted = self.columns or self.languages
        if wanted is None:
            return False
        for reverse, sides in ((False, wanted), (True, wanted[::-1])):
            pairs = zip((source, target), sides, strict=True)
            if all(not has or base_language(has) == base_language(want) for has, want in pairs):
                return reverse
        found = " to ".join(filter(None, (source, target)))
        raise InputError(f"{self.path}: holds {found}, not {wanted[0]} to {wanted[1]}")
