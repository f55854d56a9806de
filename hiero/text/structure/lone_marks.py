"""Makes an atom of a mark that a sentence talks about, as in `Type ? for help`."""

from collections.abc import Sequence

from hiero.text.conventions.language import Language
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Kind, Role
from hiero.text.tokens.token import Token

LONE_MARK = Kind(Role.ATOM, type="text")
"""The search takes it for a placeholder, since the same words stand around both."""

_STOPS = frozenset(".?!")
_PAUSES = frozenset(",;:")
_FRENCH_SPACED = frozenset("?!;:")
_CUES = {
    "en": (
        "press pressing type typing enter hit use using with by or and a an the",
        "to for as or and instead key character",
    )
}
"""A source language's words that stand before a mark that is talked about, and those after it."""


def make_lone_marks_atoms(tokens: Sequence[Token], language: Language) -> None:
    marks = [at for at, token in enumerate(tokens) if _is_mark(token)]
    lone = [at for at in marks if _is_quoted(tokens, at) or _stands_alone(tokens, at, language)]
    for at in lone:
        tokens[at].kind = LONE_MARK


def _is_mark(token: Token) -> bool:
    """Whether it is punctuation, or an ending such as `'s`, which also leans on the word before."""
    return token.kind is kinds.PUNCTUATION or (token.kind is kinds.WORD and token.plain[0] == "'")


def _is_quoted(tokens: Sequence[Token], at: int) -> bool:
    """Whether quotes or tags hold just this mark, and stand apart from the word before."""
    if not 0 < at < len(tokens) - 1:
        return False
    opener = tokens[at - 1]
    is_apart = at == 1 or bool(opener.space)
    # The grammar has rules for a quoted mark, and only a stop would be taken for a sentence's end.
    is_at_risk = opener.kind.role is Role.STYLE or (
        opener.kind is kinds.QUOTE and tokens[at].plain in _STOPS
    )
    return opener.partner is tokens[at + 1] and is_apart and is_at_risk


def _stands_alone(tokens: Sequence[Token], at: int, language: Language) -> bool:
    token = tokens[at]
    if at and token.plain_space != " ":
        return False
    following = tokens[at + 1] if at + 1 < len(tokens) else None
    if following and not following.space and following.kind.role in (Role.WORD, Role.ATOM):
        return False
    word = following.plain if following and following.kind.role is Role.WORD else ""
    goes_on = bool(word) and not word[0].isupper()
    if not at:
        return token.plain in _STOPS and goes_on
    before, after = map(str.split, _CUES.get(language.code, ("", "")))
    previous = tokens[at - 1]
    is_whole = previous.plain != "A" and (at == 1 or previous.space or tokens[at - 2].opens)
    is_introduced = bool(is_whole) and previous.plain.lower() in before
    is_continued = word in after
    if token.kind is kinds.WORD:
        return is_introduced
    if token.plain not in _STOPS | _PAUSES:  # A dash or a slash has spaces in any case.
        return is_introduced and is_continued
    if language.code == "fr" and token.plain in _FRENCH_SPACED:
        return token.plain in _STOPS and goes_on
    if token.plain == ":" and before:  # A label often has a stray space before its colon.
        return is_continued or (is_introduced and at > 1)
    is_followed = following is not None and not following.space and following.plain in ",.;"
    return is_introduced or is_followed or (goes_on and not _is_tokenised(tokens))


def _is_tokenised(tokens: Sequence[Token]) -> bool:
    """Whether the text sets all its punctuation apart, as its final stop shows."""
    return tokens[-1].plain in _STOPS and bool(tokens[-1].space)
