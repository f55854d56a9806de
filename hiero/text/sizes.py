"""Bounds on what a text takes to read, which are found without reading it and in little memory."""

import re

from hiero.settings import TextFormat
from hiero.text.tokens.patterns import ALNUM

_MOST_TOKENS_IN_A_SIDE = 10_000
_PIECE = rf"[{ALNUM}\p{{M}}]++|\S"
_BYTES_PER_CHARACTER = 200
"""The scanner's regular expressions take this much within one token, such as an address."""
_BYTES_PER_TAG, _BYTES_PER_BRACE = 400, 250
_BYTES_PER_LINE, _BYTES_PER_MARKDOWN_BLOCK = 150, 2000
_MARKDOWN_LINE = re.compile(
    r"(?P<markers>(?:[ \t]*+(?:>|[-+*] |\d{1,9}[.)] )){0,50}+)[^\r\n]*+(?s:.)?"
)
_TABLE_RULE = re.compile(r"[ \t>]*+(?=[-: ]*+\|)[-|: \t]++\s*+")


def most_tokens(text: str) -> int:
    """At least the number of tokens in raw text or in a tree."""
    import regex  # It is slow to import, and short texts are never counted.

    return sum(1 for _ in regex.finditer(_PIECE, text, regex.VERSION1))


def is_far_too_long(side: str) -> bool:
    """Whether one side of a pair or a term has too many tokens even to be worth tokenising."""
    return len(side) > _MOST_TOKENS_IN_A_SIDE and most_tokens(side) > _MOST_TOKENS_IN_A_SIDE


def scanning_bytes(text: str) -> int:
    """The most memory that cutting raw text into tokens takes, besides the tokens."""
    runs = (run[0] for run in re.finditer(r"\S++", text))
    return _BYTES_PER_CHARACTER * max((len(run) for run in runs if not run.isalnum()), default=0)


def parsing_bytes(text: str, format: TextFormat | None) -> int:
    """The most memory that finding a text's markup takes."""
    size = _BYTES_PER_TAG * text.count("<") + _BYTES_PER_BRACE * text.count("{")
    columns = 0
    for found in _MARKDOWN_LINE.finditer(text) if format == "markdown" else ():
        # Every row of a table gets all its columns' cells, however short the row is.
        if not found[0].strip():
            columns = 0
        elif _TABLE_RULE.fullmatch(found[0]):
            columns = max(columns, found[0].strip().strip("|").count("|") + 1)
        blocks = bool(found[0].strip()) + len(found["markers"].replace(" ", "")) + columns
        size += _BYTES_PER_LINE + _BYTES_PER_MARKDOWN_BLOCK * blocks
    return size
