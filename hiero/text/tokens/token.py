"""The tokens that the scanner makes of a text, and the markup that is found before it runs."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from hiero.text.tokens.kinds import Kind
from hiero.text.written import Span


@dataclass(slots=True, eq=False)
class Token:
    """A token of raw text.

    A text is each token's `space` and `text` in order, and any final space.
    """

    kind: Kind
    text: str
    """The token as it was written."""
    plain: str
    """The normalised text: composed, with entities resolved and no accelerator marker."""
    space: str
    """The white space between this token and the one before, as it was written."""
    plain_space: str
    """The normalised form of `space`."""
    start: int
    """The offset of `text` in the scanned text, in characters."""
    partner: Token | None = None
    """The other half of a pair of brackets, quotation marks, tags or emphasis marks."""
    accelerator: str = ""
    """A word's keyboard accelerator: its marker and the letter after it, such as `&F`."""
    is_emphatic: bool = False
    """Whether the word is in capitals for emphasis, so that its translation must be too."""
    branches: tuple[Span, ...] = ()
    """For an ICU argument, the spans of `text` that are to be translated."""
    is_escaped: bool = False
    """Whether `text` has an escape, such as `\\"`, that the syntax of its file may call for."""

    @property
    def opens(self) -> bool:
        """Whether the token is the first half of a pair."""
        return self.partner is not None and self.start < self.partner.start

    @property
    def end(self) -> int:
        return self.start + len(self.text)


class MarkupSpan(NamedTuple):
    """A stretch of markup that a parser found, and that the scanner takes as one token."""

    start: int
    end: int
    kind: Kind | None
    """The token's kind, or None if the stretch is only a line break inside a paragraph."""
    partner: int = -1
    """For the end of an element, the offset at which the element starts."""
    branches: tuple[Span, ...] = ()
    """For an ICU argument, the spans of its branches, counted from `start`."""
