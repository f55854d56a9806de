"""Rules as people read and type them: `[X,1] de [X,2]`, and in tree rules `[NP/2]`."""

import re
from collections.abc import Sequence

from hiero.corpus.lines import split_words
from hiero.grammar.rule import Symbol

_GAP = re.compile(r"\[X,([1-8])\]")
_NODE = re.compile(r"\[(.+)/([0-2])\]")


def format_side(side: Sequence[Symbol]) -> str:
    return " ".join(map(_format_symbol, side))


def parse_side(text: str) -> tuple[Symbol, ...]:
    return tuple(map(_parse_symbol, split_words(text)))


def _format_symbol(symbol: Symbol) -> str:
    if isinstance(symbol, int):
        return f"[X,{symbol + 1}]"
    label, space, children = symbol.partition(" ")
    if space:
        return f"[{label}/{children}]"
    return f"\\{symbol}" if _looks_special(symbol) else symbol


def _parse_symbol(text: str) -> Symbol:
    if gap := _GAP.fullmatch(text):
        return int(gap[1]) - 1
    if node := _NODE.fullmatch(text):
        return f"{node[1]} {node[2]}"
    return text[1:] if _looks_special(text) else text


def _looks_special(word: str) -> bool:
    """Such a word is written with one more backslash before it."""
    bare = word.lstrip("\\")
    return bool(_GAP.fullmatch(bare) or _NODE.fullmatch(bare))
