"""Normalises the spelling of a text for the scanner, and keeps the way back to the original."""

import html
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import regex

from hiero.text.tokens.patterns import STAND_IN
from hiero.text.tokens.token import MarkupSpan

_ALPHABETIC = r"[\p{Latin}\p{Cyrillic}\p{Greek}]"
INVISIBLE = regex.compile(
    r"[\u00ad\u200b\u2060\ufeff]++"
    rf"|(?<={_ALPHABETIC})[\u200c-\u200f]++(?={_ALPHABETIC})"
)
"""Characters such as soft hyphens, which are ignored inside a word."""
_ENTITY = r"&(?:[A-Za-z][A-Za-z0-9]{1,30}|#\d{1,7}|#[xX][0-9A-Fa-f]{1,6});"
_VARIANT = regex.compile(
    rf"(?P<entity>{_ENTITY})|(?<=\w)(?P<invisible>{INVISIBLE.pattern})(?=\w|&)"
    r"|\P{M}?[\p{NFC_QC=N}\p{NFC_QC=M}][\p{M}\p{NFC_QC=M}]{0,30}+"
)
_APOSTROPHE = regex.compile(r"(?<=[\w}\ufffc])[’ʼ](?=[\p{Latin}\p{Cyrillic}\p{Greek}%{\ufffc])")
_SAFE_IN_ASCII = frozenset("'\".,;:?")


class Escape(NamedTuple):
    """A stretch of text that stands for one character."""

    start: int
    end: int
    character: str


class NormalizedText:
    """A text as the scanner sees it.

    `plain` has composed characters, resolved entities, straight apostrophes, and one stand-in
    character for each stretch of markup.
    """

    def __init__(
        self,
        text: str,
        markup: Sequence[MarkupSpan],
        escapes: Sequence[Escape],
        *,
        has_entities: bool,
    ) -> None:
        self.markup: dict[int, MarkupSpan] = {}
        """Each stretch of markup, by the position of its stand-in in `plain`."""
        self._has_entities = has_entities
        self._plain_ends, self._shifts = [0], [0]
        pieces: list[str] = []
        at = 0
        for start, end, plain, span in self._edits(text, markup, escapes):
            position = start - self._shifts[-1]
            if span:
                self.markup[position] = span
            pieces += text[at:start], plain
            self._plain_ends.append(position + len(plain))
            self._shifts.append(end - position - len(plain))
            at = end
        self.is_shifted = bool(pieces)
        """Whether a position in `plain` may differ from that in the original text."""
        plain = "".join([*pieces, text[at:]])
        self.plain = plain if plain.isascii() else _APOSTROPHE.sub("'", plain)

    def position(self, in_plain: int) -> int:
        """Converts a position in `plain` to one in the original text."""
        return in_plain + self._shifts[bisect_right(self._plain_ends, in_plain) - 1]

    def _edits(
        self, text: str, markup: Sequence[MarkupSpan], escapes: Sequence[Escape]
    ) -> Iterator[tuple[int, int, str, MarkupSpan | None]]:
        """Each replacement in order: its start, its end, its new text, and its markup if any."""
        has_variants = "&" in text or not text.isascii()
        at = 0
        spans: list[MarkupSpan | Escape] = [*markup, *escapes]
        for span in (*sorted(spans, key=lambda one: one.start), None):
            end = span.start if span else len(text)
            if end < at:  # An escape inside markup is a part of that markup.
                continue
            for match in _VARIANT.finditer(text, at, end) if has_variants else ():
                if (plain := self._normalize(match)) != match[0]:
                    yield *match.span(), plain, None
            if isinstance(span, Escape):
                yield *span, None
            elif span:
                yield span.start, span.end, STAND_IN if span.kind else "\n", span
            at = span.end if span else end

    def _normalize(self, match: regex.Match[str]) -> str:
        if match["invisible"]:
            return ""
        if not match["entity"]:
            return unicodedata.normalize("NFC", match[0])
        plain = html.unescape(match[0]) if self._has_entities else ""
        # An entity stays if its character could be markup.
        if len(plain) != 1 or (
            plain.isascii() and not (plain.isalpha() or plain in _SAFE_IN_ASCII)
        ):
            return match[0]
        return INVISIBLE.sub("", plain)
