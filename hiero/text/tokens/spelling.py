"""How tokens and a grammar's special words are spelled."""

import re
from collections.abc import Sequence

from hiero._native import ATOM_MARK, HYPHEN, JOINT
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.token import Token

CLOSING = "/"
"""The prefix that tells a closing straight quote from an opening one in a grammar."""
SPACE_STAND_IN = "␣"
"""Replaces white space inside an atom, since a grammar's words hold none."""

_SPACE = re.compile(r"[\s\x00]")
_SHOWN = {HYPHEN: "-", JOINT: "+", **{CLOSING + quote: quote for quote in ('"', "'", "''")}}


def visible_tokens(tokens: Sequence[Token]) -> list[Token]:
    """The tokens that the search sees: all but style markup and breaks."""
    return [token for token in tokens if token.kind.role not in (Role.STYLE, Role.BREAK)]


def spelling(token: Token) -> str:
    """A token as one word. An atom gives its own text, and not its type."""
    if token.kind.role is not Role.ATOM:
        return token.plain
    return _SPACE.sub(SPACE_STAND_IN, token.plain).replace(ATOM_MARK, "\ufffd")


def shown(word: str) -> str:
    """A grammar's word as a user would write it."""
    return _SHOWN.get(word, word)
