"""Finds the escapes that stand for characters of prose, such as `\\'` and `\\u2019`.

These decide the words that tokeniser 3 stores, so they are frozen with it.
"""

import html
import unicodedata
from collections.abc import Iterator

import regex

from hiero.settings import TextFormat
from hiero.text.scanning.normalizing import Escape

_QUOTES = frozenset("'\"‘’‚“”„«»")
_ESCAPE = regex.compile(
    r"(?<=\p{L})\\{1,3}(?P<mark>')(?=\p{L})|\\\\|\\(?:(?P<mark>\")|(?P<quote>'))"
    r"|\\u(?P<code>[0-9A-Fa-f]{4})|\\x(?P<code>2[27])"
    r"|(?P<entity>&(?:[a-z]{4,5}|#\d{2,5}|#[xX][0-9A-Fa-f]{2,4});)"
    r"|(?P<doubled>(?<=[\w}])''(?!')|(?<!')''(?=[\w{%]))"
)
"""An escaped backslash is matched too, since it escapes nothing after it."""
_UNDOUBLED = regex.compile(r"(?<!['{}])'(?!['{}])|``")
"""A sign that `''` is not MessageFormat's apostrophe: a single one, or TeX's opening quote."""


def find_escapes(text: str, format: TextFormat | None) -> Iterator[Escape]:
    """The escapes of a text, in order.

    Entities are found only in plain text, since the scanner resolves them in every other format.
    """
    may_double = "''" in text and not _UNDOUBLED.search(text)
    if not (may_double or "\\" in text or "&" in text):
        return
    # Beside a bare quote, as in `'C:\'`, the backslash is a character of its own.
    may_escape = text.count("'") == text.count("\\'")
    for match in _ESCAPE.finditer(text):
        if match["mark"] or (match["quote"] and may_escape) or (match["doubled"] and may_double):
            yield Escape(*match.span(), match[0][-1])
        elif match["code"] and _is_prose(character := chr(int(match["code"], 16))):
            yield Escape(*match.span(), character)
        elif match["entity"] and format == "text" and html.unescape(match[0]) in _QUOTES:
            yield Escape(*match.span(), html.unescape(match[0]))


def _is_prose(character: str) -> bool:
    """Whether it is escaped to suit a file's syntax or encoding. Other escapes are the topic."""
    if character.isascii():
        return character in _QUOTES
    return unicodedata.category(character)[0] in "LP"
