"""Finds the placeholder whose number a message's plural form depends on."""

import re
from collections.abc import Container, Sequence

from hiero.text.tokens import kinds
from hiero.text.tokens.token import Token

_NAMES_A_COUNT = re.compile(r"(?i)count|num|total|\bn\b|\A%L?1\Z")


def may_be_number(token: Token) -> bool:
    return token.kind in (kinds.COUNT, kinds.PLACEHOLDER, kinds.ELEMENT) or token.plain == "#"


def counting_atom(tokens: Sequence[Token], function_words: Container[str]) -> int | None:
    """The position of the likeliest one: a numeric one, and one that a noun may follow."""

    def rank(at: int) -> tuple[bool, bool]:
        token, following = tokens[at], tokens[at + 1 : at + 2]
        is_numeric = token.kind is kinds.COUNT or bool(_NAMES_A_COUNT.search(token.plain))
        return is_numeric, any(
            one.kind is kinds.WORD and one.plain not in function_words for one in following
        )

    return max((at for at, one in enumerate(tokens) if may_be_number(one)), key=rank, default=None)
