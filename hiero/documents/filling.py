"""What every kind of file is filled with."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import AnyStr

from hiero.corpus.languages import pair_distance
from hiero.documents.document import UnsuitedError
from hiero.settings import TextFormat

Translate = Callable[[str, TextFormat], str]


@dataclass
class Filling:
    """The work on one file."""

    path: Path
    translate: Translate
    languages: tuple[str, str] | None
    encoding: str
    is_named: bool
    """False for a file that was found in a folder."""
    filled: int = 0
    kept: int = 0
    notes: list[str] = field(default_factory=list)

    def text(self, source: str) -> str:
        """A message's translation, between the message's own white space."""
        if self.languages is None and "\n" in source:  # Tokenised text is a sentence a line.
            return "\n".join(map(self.text, source.split("\n")))
        words = source.strip()
        if not words:
            return source
        before, _, after = source.partition(words)
        return before + (self.translate(words, "text").strip() or words) + after

    def check_languages(self, source: str | None, target: str | None) -> None:
        if self.languages is None:
            return
        forward, backward = (
            pair_distance(sides, (source, target), strict=not self.is_named)
            for sides in (self.languages, self.languages[::-1])
        )
        if forward is None or (backward is not None and backward < forward):
            found = " to ".join(filter(None, (source, target)))
            wanted = " to ".join(self.languages)
            raise UnsuitedError(f"{self.path}: is for {found}, but the model translates {wanted}")


def line_end(text: str) -> str:
    """The one that new lines of a file should have."""
    first = re.search(r"\r?\n", text)
    return first[0] if first else "\n"


def spliced(text: AnyStr, edits: Iterable[tuple[int, int, AnyStr]]) -> AnyStr:
    """Each edit replaces the text from a start to an end. They must not overlap."""
    parts: list[AnyStr] = []
    done = 0
    for start, end, new in sorted(edits, key=lambda edit: edit[:2]):
        parts += [text[done:start], new]
        done = end
    parts.append(text[done:])
    return text[:0].join(parts)
