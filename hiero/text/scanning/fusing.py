"""Joins tokens that belong together: `%s:%d`, `%dkB`, or an abbreviation and its full stop."""

from collections.abc import Sequence

from hiero.text.conventions.language import Language
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Kind, Role
from hiero.text.tokens.token import Token

_CONNECTORS = frozenset([*".:/-,;?", "..", "--"])
_PLACEHOLDERS = (kinds.COUNT, kinds.PLACEHOLDER)
_LIST_ENDS = ("etc", "usw")
"""Abbreviations whose full stop often ends the sentence too."""
_MAX_SUFFIX = 2
"""The most letters after a placeholder that are taken for a unit, as in `%dkB`."""


def fuse(tokens: Sequence[Token], language: Language) -> list[Token]:
    fused: list[Token] = []
    at = 0
    while at < len(tokens):
        token, end = tokens[at], at + 1
        if end < len(tokens) and not tokens[end].plain_space:
            if token.kind.role is Role.ATOM or _is_key(token, tokens[end]):
                end = _atom_end(tokens, at)
                token = _joined(tokens[at:end], _kind_of_all(tokens[at:end]))
            elif token.kind is kinds.WORD and _is_abbreviated(tokens, at, language):
                end += 1
                token = _joined(tokens[at:end], kinds.WORD)
            elif token.opens and token.partner is tokens[end]:
                end += 1
                token = _joined(tokens[at:end], kinds.SYMBOL)
            elif (
                token.plain == "-"
                and fused
                and not token.plain_space
                and _joins(fused[-1], tokens[end])
            ):
                token.kind = kinds.HYPHEN
        if token.kind is kinds.ACCELERATOR_SUFFIX and fused and fused[-1].kind.role is Role.WORD:
            word = fused[-1]
            word.text += token.space + token.text
            word.accelerator = token.plain[1:-1]
        else:
            fused.append(token)
        at = end
    for at, token in enumerate(fused):
        if token.kind is kinds.TAG and token.opens:
            _mend_word(fused[max(at - 1, 0) : at], fused[at : at + 4], language)
    return fused


def _mend_word(before: Sequence[Token], tokens: Sequence[Token], language: Language) -> None:
    """Rejoins a word that a tag cuts, as in `<u>F</u>ile`. The tag will enclose its translation."""
    if (
        len(tokens) < 3
        or tokens[0].partner is not tokens[2]
        or tokens[1].plain_space
        or tokens[2].plain_space
    ):
        return
    parts = [
        *(() if tokens[0].plain_space else before),
        tokens[1],
        *(t for t in tokens[3:] if not t.plain_space),
    ]
    parts = [part for part in parts if part.kind is kinds.WORD and part.plain.isalpha()]
    word = "".join(part.plain for part in parts)
    if len(parts) > 1 and tokens[1] in parts and language.truecaser.knows(word):
        for part in parts:
            part.kind = kinds.REST_OF_WORD
        tokens[1].kind, tokens[1].plain = kinds.WORD, word


def _joins(left: Token, right: Token) -> bool:
    """Whether a hyphen between these two tokens makes a compound of them."""
    is_enclosed = left.opens or (right.partner is not None and not right.opens)
    return not is_enclosed and Role.PUNCTUATION not in (left.kind.role, right.kind.role)


def _is_key(token: Token, following: Token) -> bool:
    """Whether `token` is the key of a setting such as `key=value`."""
    return token.kind is kinds.WORD and following.plain == "="


def _atom_end(tokens: Sequence[Token], at: int) -> int:
    """The index after the last token that fuses with the token at `at`."""
    end = at + 1
    if not _may_fuse(tokens[at]):
        return end
    while end < len(tokens) and not tokens[end].plain_space:
        last, token = tokens[end - 1], tokens[end]
        following = (
            tokens[end + 1] if end + 1 < len(tokens) and not tokens[end + 1].plain_space else None
        )
        if (
            last.kind is kinds.NUMBER and token.plain == "%"
        ):  # Languages differ in the space before %.
            break
        if (token.kind.role is Role.ATOM and _may_fuse(token)) or _is_suffix(last, token):
            end += 1
        elif not (token.plain in _CONNECTORS and following and _may_fuse(following)):
            break
        elif (
            following.kind.role is Role.ATOM
            or (token.plain == "/" and last.kind in _PLACEHOLDERS and following.plain.islower())
            or (token.plain == "." and following.kind is kinds.WORD and following.plain.islower())
        ):
            end += 2
        else:
            break
    return end


def _may_fuse(token: Token) -> bool:
    return not (token.kind.is_ornament or token.branches or token.partner)


def _is_suffix(last: Token, token: Token) -> bool:
    if token.kind is not kinds.WORD or token.plain[0] == "'":
        return False
    return last.plain == "=" or (last.kind in _PLACEHOLDERS and len(token.plain) <= _MAX_SUFFIX)


def _kind_of_all(tokens: Sequence[Token]) -> Kind:
    found = [
        t.kind for t in tokens if t.kind.role is not Role.PUNCTUATION and t.kind is not kinds.SYMBOL
    ]
    if not found:
        return kinds.SYMBOL
    return kinds.IDENTIFIER if found[0] is kinds.WORD else found[0]


def _joined(tokens: Sequence[Token], kind: Kind) -> Token:
    first = tokens[0]
    if len(tokens) > 1:
        first.kind, first.partner = kind, None
        first.text = "".join(token.text for token in tokens)
        first.plain = "".join(token.plain for token in tokens)
    return first


def _is_abbreviated(tokens: Sequence[Token], at: int, language: Language) -> bool:
    """Whether the word at `at` and a full stop after it are one abbreviation.

    A full stop at the end of the text or of a quotation stays a token of its own.
    """
    if tokens[at + 1].plain != "." or at + 2 == len(tokens):
        return False
    word, following = tokens[at].plain, tokens[at + 2]
    if not (following.plain_space or following.plain in ",;:") or following.kind.role is Role.BREAK:
        return False
    if following.kind.type == "number" and f"{word} #" in language.abbreviations:
        return True
    if word in _LIST_ENDS and language.truecaser.commonest(following.plain) != following.plain:
        return False
    return "." in word or language.is_abbreviation(word)
