"""What the scanner makes of text."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from hiero.text.tokens.kinds import Kind
from hiero.text.written import Span


@dataclass(slots=True, eq=False)
class Token:
    """A text is its tokens' spaces and texts, one after another, and then its last space."""

    kind: Kind
    text: str
    plain: str
    """The text with its spelling variants folded."""
    space: str
    """What stands between this token and the one before, as it was written."""
    plain_space: str
    """That space, folded."""
    start: int
    """Of `text`, in characters."""
    partner: Token | None = None
    """The other half of a pair."""
    accelerator: str = ""
    """The marker that a word had, and the letter after it."""
    is_emphatic: bool = False
    """Whether a word's capitals are emphasis, which its translation takes over."""
    branches: tuple[Span, ...] = ()
    """The parts of an atom's text that are to be translated."""

    @property
    def opens(self) -> bool:
        return self.partner is not None and self.start < self.partner.start

    @property
    def end(self) -> int:
        return self.start + len(self.text)


class MarkupSpan(NamedTuple):
    """Text that is known by its structure to be one token, or with no kind to be a line break."""

    start: int
    end: int
    kind: Kind | None
    partner: int = -1
    """Where a closing tag's opening one starts."""
    branches: tuple[Span, ...] = ()
