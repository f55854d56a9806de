"""Rules as people read and type them.

A gap is `[X,1]`, and a tree node with two children is `[NP/2]`. An atom, the token that stands for
a number, placeholder or other copied text, is shown by its type: `⟨number⟩`.
"""

import re
from collections.abc import Sequence

from hiero._native import ATOM_MARK
from hiero.corpus.lines import split_words
from hiero.grammar.rule import Symbol

_GAP = re.compile(r"\[X,([1-8])\]")
_NODE = re.compile(r"\[(.+)/([0-2])\]")
_ATOM = re.compile("⟨(.+)⟩")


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
    if symbol.startswith(ATOM_MARK) and symbol[1:]:
        return f"⟨{symbol[1:]}⟩"
    return f"\\{symbol}" if _looks_special(symbol) else symbol


def _parse_symbol(text: str) -> Symbol:
    if gap := _GAP.fullmatch(text):
        return int(gap[1]) - 1
    if node := _NODE.fullmatch(text):
        return f"{node[1]} {node[2]}"
    if atom := _ATOM.fullmatch(text):
        return ATOM_MARK + atom[1]
    return text[1:] if _looks_special(text) else text


def _looks_special(word: str) -> bool:
    """Whether a word looks like a gap, node or atom, and so is escaped with a backslash."""
    bare = word.lstrip("\\")
    return any(pattern.fullmatch(bare) for pattern in (_GAP, _NODE, _ATOM))
