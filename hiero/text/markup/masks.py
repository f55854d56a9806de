"""Markup that a parser does not know, and the text of equal length that it is shown instead."""

from collections.abc import Iterable
from typing import NamedTuple

from hiero.edits import spliced
from hiero.text.tokens.kinds import Kind
from hiero.text.tokens.token import MarkupSpan


class Mask(NamedTuple):
    start: int
    shown: str
    kind: Kind | None
    """The kind of the masked stretch, or None if it is only a part of other markup."""

    @property
    def end(self) -> int:
        return self.start + len(self.shown)


def masked(text: str, masks: Iterable[Mask]) -> str:
    return spliced(text, ((one.start, one.end, one.shown) for one in masks))


def spans_of(masks: Iterable[Mask]) -> list[MarkupSpan]:
    return [MarkupSpan(one.start, one.end, one.kind) for one in masks if one.kind]
