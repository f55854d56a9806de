"""Pairs brackets, quotation marks and emphasis marks. One with no partner becomes an atom."""

import re
from collections import Counter
from collections.abc import Sequence

from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.token import Token

QUOTES = {
    **{'"': '"', "'": "'", "''": "''", "`": "'", "“": "”", "‘": "’", "„": '“”"', "‚": "‘’"},
    **{"«": "»", "»": "«»", "‹": "›", "›": "‹", "”": "”", "「": "」", "『": "』"},
}
"""Maps each opening quotation mark to the marks that may close it."""
BRACKETS = dict(zip("([{（【《〈［", ")]}）】》〉］", strict=True))
BLANK_LINE = re.compile(r"\n[^\S\n]*+\n|[\f\v\u2029]")

_CLOSERS = {
    **{opener: tuple(closers) for opener, closers in (QUOTES | BRACKETS).items()},
    **{"''": ("''",), "[": ("]", "link"), "![": ("]", "link"), "%<": ("%>",), "role": ("/role",)},
    **{mark: (mark,) for mark in "*_~"},
    **dict.fromkeys("\u2066\u2067\u2068", ("\u2069",)),
    **dict.fromkeys("\u202a\u202b\u202d\u202e", ("\u202c",)),
}
_OPENERS = {
    closer: [opener for opener, its in _CLOSERS.items() if closer in its]
    for closers in _CLOSERS.values()
    for closer in closers
}
_KEYS = {kinds.LINK_CLOSER: "link", kinds.ROLE_OPENER: "role", kinds.ROLE_CLOSER: "/role"}
_PAIRED = (Role.STYLE, Role.ENCLOSING)


class _Scope:
    """The delimiters that are open within one element or block."""

    def __init__(self) -> None:
        self._open: list[tuple[str, Token]] = []
        self._counts: Counter[str] = Counter()

    def push(self, key: str, token: Token) -> None:
        self._open.append((key, token))
        self._counts[key] += 1

    def close(self, key: str, token: Token) -> bool:
        """Pairs `token` with the latest opener that suits it, and says whether there was one.

        Any delimiter that was opened after that opener stays without a partner.
        """
        openers = _OPENERS.get(key, ())
        if not any(self._counts[opener] for opener in openers):
            return False
        while True:
            found, opener = self._open.pop()
            self._counts[found] -= 1
            if found in openers:
                opener.partner, token.partner = token, opener
                return True


def pair(tokens: Sequence[Token]) -> None:
    """Sets the tokens' partners. Tags have theirs already, and no other pair may cross them."""
    delimiters = [at for at, token in enumerate(tokens) if token.kind.role in _PAIRED]
    if not delimiters:
        return
    scopes = [_Scope()]
    for at, token in enumerate(tokens):
        if token.kind is kinds.BLOCK or (
            len(token.plain_space) > 1 and BLANK_LINE.search(token.plain_space)
        ):
            scopes[-1] = _Scope()
        if token.kind is kinds.TAG:
            if token.opens:
                scopes.append(_Scope())
            elif token.partner:
                scopes.pop()
        elif token.kind.role in _PAIRED:
            key = _KEYS.get(token.kind, token.plain)
            may_open, may_close = _sides(tokens, at)
            if not (may_close and scopes[-1].close(key, token)) and may_open and key in _CLOSERS:
                scopes[-1].push(key, token)
    for at in delimiters:
        _settle(tokens[at], tokens[at - 1] if at else None)


def _settle(token: Token, before: Token | None) -> None:
    """Gives a delimiter its final kind, which depends on whether it found a partner."""
    if token.partner is None:
        if token.plain in "'’" and before and not token.plain_space and before.plain.endswith("s"):
            token.kind, token.plain = kinds.WORD, "'"  # As in "the cats' food".
        else:
            token.kind = kinds.LONE_TAG if token.kind is kinds.TAG else kinds.SYMBOL
    elif token.partner.kind is kinds.LINK_CLOSER:
        token.kind = kinds.LINK_OPENER


def _sides(tokens: Sequence[Token], at: int) -> tuple[bool, bool]:
    """Whether the delimiter at `at` may open a pair, and whether it may close one."""
    token = tokens[at]
    if token.kind not in (kinds.QUOTE, kinds.EMPHASIS):
        return True, True
    first = last = at
    if token.kind is kinds.EMPHASIS:  # A run of emphasis marks is judged as one.
        while at - first < 3 and first and _is_repeated(tokens, first):
            first -= 1
        while last - at < 3 and last + 1 < len(tokens) and _is_repeated(tokens, last + 1):
            last += 1
    before = tokens[first - 1] if first and not tokens[first].plain_space else None
    after = (
        tokens[last + 1] if last + 1 < len(tokens) and not tokens[last + 1].plain_space else None
    )
    if not (before or after):  # French sets spaces inside its guillemets.
        return token.plain in "«‹", token.plain in "»›"
    may_open = token.plain in "«‹" or after is not None
    may_close = token.plain in "»›" or before is not None
    if token.plain == "~" and first == last:
        return False, False
    if token.plain == "*" and first < last and _is_word(before) and _is_word(after):
        return False, False
    # A particle may follow a closing quote, and an elided word precede an opening one.
    is_prefixed = _is_word(before) and before is not None and before.plain[-1] != "'"
    is_suffixed = _is_word(after) and (token.plain in "'’_" or not _is_word(before))
    if token.kind is kinds.EMPHASIS and before and after and not _is_word(before):
        may_close = (
            may_close and before.plain not in "([\"'" and not (before.opens and first < last)
        )
    return may_open and not is_prefixed, may_close and not is_suffixed


def _is_repeated(tokens: Sequence[Token], at: int) -> bool:
    return not tokens[at].plain_space and tokens[at].plain == tokens[at - 1].plain


def _is_word(token: Token | None) -> bool:
    if token is None or token.kind in (kinds.UNSPACED, kinds.SYMBOL):
        return False
    return token.kind.role in (Role.WORD, Role.ATOM)
