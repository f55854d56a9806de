"""Scans a text as its reader would take it, whatever escapes and detached endings it has.

This decides the words that tokeniser 3 stores, so it is frozen with it.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import starmap

from hiero.settings import TextFormat
from hiero.text.conventions.language import Language
from hiero.text.markup.html import unended_references
from hiero.text.scanning.escapes import find_escapes
from hiero.text.scanning.fusing import fuse
from hiero.text.scanning.normalizing import Escape
from hiero.text.scanning.scanner import paired_tokens
from hiero.text.tokens import kinds
from hiero.text.tokens.token import MarkupSpan, Token

CLITICS = frozenset(("s", "t", "d", "m", "re", "ve", "ll"))
"""The English endings that follow an apostrophe."""


def scan_prose(
    text: str,
    format: TextFormat | None,
    language: Language,
    markup: Sequence[MarkupSpan] | None = None,
) -> list[Token]:
    """The tokens of a text. Each half of a pair has its partner, and pairs nest."""
    escapes = list(find_escapes(text, format))
    if format == "html" and "&" in text:
        escapes = sorted([*escapes, *starmap(Escape, unended_references(text))])
    tokens = paired_tokens(text, format, language, escapes, splits_labels=True, markup=markup)
    starts = [escape.start for escape in escapes]
    for token in tokens if escapes else ():
        token.is_escaped = bisect_left(starts, token.start) < bisect_left(starts, token.end)
    return fuse(_with_whole_clitics(tokens), language)


def _with_whole_clitics(tokens: Sequence[Token]) -> list[Token]:
    """Joins an apostrophe that opens no quotation to its ending, as in `Ann 's` or `(Ann)'s`."""
    joined: list[Token] = []
    for token in tokens:
        is_ending = token.plain in CLITICS and token.kind is kinds.WORD and not token.space
        if is_ending and joined and _is_apostrophe(last := joined[-1]) and not _ends_quote(joined):
            last.kind, last.text, last.plain = kinds.WORD, last.text + token.text, f"'{token.plain}"
        else:
            joined.append(token)
    return joined


def _is_apostrophe(token: Token) -> bool:
    return token.kind is kinds.SYMBOL and token.plain in ("'", "’")


def _ends_quote(tokens: Sequence[Token]) -> bool:
    """Whether the tokens end by quoting one token, as they do before the plural in `'/'s`."""
    return len(tokens) > 2 and _is_apostrophe(tokens[-3]) and not any(t.space for t in tokens[-2:])
