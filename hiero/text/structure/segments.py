"""One sentence of a document: its words, and the pairs that enclose them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

import regex

from hiero.text.markup.inert import Syntax
from hiero.text.structure.escaping import Escaping
from hiero.text.tokenizers.tokenizer import Tokenizer
from hiero.text.tokens import kinds, patterns
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.token import Token

NO_BREAK_SPACES = frozenset("\u00a0\u202f\u2007")
_WITHOUT_WIDTH = patterns.DIRECTION_MARKS + "\u200b\ufeff\u2060"
_ORDER_DEPENDENT = regex.compile(patterns.ORDER_DEPENDENT)
_HALVES = frozenset("()[]{}<>*_~`\"'“”„‘’«»")
"""The characters that may be half of a pair, even where no partner was found."""


@dataclass(slots=True, eq=False)
class Pair:
    """A pair of brackets, quotation marks, tags or emphasis marks."""

    opener: Token
    begin: int
    """The position of the first visible token inside the pair."""
    visible: Sequence[Token] = ()
    """The visible tokens between its halves."""
    inner_space: str = ""
    """The space after the opening half."""
    space_after: str = ""
    """The space after the closing half."""
    children: list[Pair] = field(default_factory=list)

    @property
    def end(self) -> int:
        return self.begin + len(self.visible)


@dataclass(frozen=True, slots=True)
class Segment:
    """A sentence, or another stretch that is translated alone. Positions index `visible`."""

    text: str
    offset: int
    """What to add to a token's `start` to get its offset in the whole document."""
    tokens: Sequence[Token]
    visible: Sequence[Token]
    """The tokens that the search sees: all but style markup."""
    words: tuple[str, ...]
    """The grammar's word for each visible token."""
    pairs: Sequence[Pair]
    """The outermost pairs."""
    atoms: Sequence[int]
    """The positions of the atoms."""
    ordered_atoms: Sequence[int]
    """The positions of the atoms that must keep their order, such as each `%s`."""
    syntax: Syntax
    escaping: Escaping
    plural: str | None = None
    """The category of the ICU branch that it stands in."""

    @classmethod
    def of(
        cls,
        tokens: Sequence[Token],
        text: str,
        offset: int,
        tokenizer: Tokenizer,
        syntax: Syntax,
        escaping: Escaping,
    ) -> Self:
        visible: list[Token] = []
        opened = [Pair(tokens[0], 0)]
        for at, token in enumerate(tokens):
            if token.partner and not token.opens:
                closed = opened.pop()
                closed.visible = visible[closed.begin :]
                closed.space_after = tokens[at + 1].space if at + 1 < len(tokens) else ""
            if token.kind.role is not Role.STYLE:
                visible.append(token)
            if token.partner and token.opens:
                pair = Pair(token, len(visible), inner_space=tokens[at + 1].space)
                opened[-1].children.append(pair)
                opened.append(pair)
        words = tokenizer.words_of_source(visible)
        atoms = [at for at, token in enumerate(visible) if token.kind.role is Role.ATOM]
        ordered_atoms = [at for at in atoms if _is_order_dependent(visible[at])]
        pairs = opened[0].children
        return cls(
            text, offset, tokens, visible, words, pairs, atoms, ordered_atoms, syntax, escaping
        )

    @property
    def has_words(self) -> bool:
        return any(token.kind.role is Role.WORD for token in self.visible)

    def spaced(self) -> list[bool]:
        """Whether a space stands before each visible token, on either side of any markup.

        A last item, which is true, stands for the end of the sentence.
        """
        spaced, is_spaced = [], False
        for token in self.tokens:
            is_spaced = is_spaced or bool(token.plain_space.strip(_WITHOUT_WIDTH))
            if token.kind.role is not Role.STYLE:
                spaced.append(is_spaced)
                is_spaced = False
        return [*spaced, True]

    def depths(self) -> list[int]:
        """How many pairs enclose each visible token."""
        depths, depth = [], 0
        for token in self.tokens:
            depth -= token.partner is not None and not token.opens
            if token.kind.role is not Role.STYLE:
                depths.append(depth)
            depth += token.opens
        return depths


def _is_order_dependent(token: Token) -> bool:
    if token.kind is kinds.SYMBOL:
        return not _HALVES.isdisjoint(token.plain) or token.plain in ("&lt;", "&gt;")
    return token.kind not in (kinds.ELEMENT, kinds.CHOICE) and bool(
        _ORDER_DEPENDENT.search(token.plain)
    )
