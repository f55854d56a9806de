"""The words that stand for tokens in a grammar."""

import re
from collections.abc import Sequence

from hiero._native import ATOM_MARK, HYPHEN, JOINT
from hiero.text.conventions.casing import contexts
from hiero.text.conventions.keywords import capital_runs, emphasised
from hiero.text.conventions.language import Language
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.token import Token

CLOSING = "/"
"""Goes before a straight quote that closes."""
SPACE_STAND_IN = "␣"

_SPACE = re.compile(r"[\s\x00]")
_ESCAPES = {"&amp;": "&", "&lt;": "<", "&gt;": ">", "%%": "%"}
_SHOWN = {HYPHEN: "-", JOINT: "+", **{CLOSING + mark: mark for mark in ('"', "'", "''")}}
_MAX_TYPE_CHARACTERS = 3


def visible_tokens(tokens: Sequence[Token]) -> list[Token]:
    """The tokens that the search sees."""
    return [token for token in tokens if token.kind.role not in (Role.STYLE, Role.BREAK)]


def source_words(tokens: Sequence[Token], language: Language) -> tuple[str, ...]:
    """Words in the forms that a grammar is likeliest to know, whatever was typed."""
    words = [_word(token, language) for token in tokens]
    truecaser = language.truecaser
    _find_emphasis(tokens, language)
    for at, context in contexts(tokens):
        word = words[at]
        if word.islower():
            continue
        forms = truecaser.forms(language.letters.lower(word))
        is_keyword = word.isupper() and not tokens[at].is_emphatic
        if len(word) == 1:
            is_keyword = word in forms and not truecaser.is_positional(context)
        if forms and not is_keyword:
            is_kept = language.version == 1 and word in forms and not tokens[at].is_emphatic
            words[at] = word if is_kept and not truecaser.is_positional(context) else forms[0]
    return tuple(words)


def target_words(tokens: Sequence[Token], language: Language) -> tuple[str, ...]:
    """Words without the capitals that the writer will put back."""
    words = [_word(token, language) for token in tokens]
    _find_emphasis(tokens, language)
    for at, context in contexts(tokens):
        word = words[at]
        if tokens[at].is_emphatic:
            words[at] = language.truecaser.commonest(word)
        elif word[0].isupper() and language.truecaser.is_positional(context):
            form = language.truecaser.commonest(word)
            words[at] = form if form[1:] == word[1:] else word
    return tuple(words)


def target_parts(tokens: Sequence[Token], language: Language) -> list[tuple[str, ...]]:
    """What a grammar has for each token: its word, or a compound's parts."""
    words = target_words(tokens, language)
    return list(map(language.compounds.parts, words) if language.compounds else zip(words))


def spelling(token: Token) -> str:
    """A token as one word, with no type in its place."""
    if token.kind.role is not Role.ATOM:
        return token.plain
    return _SPACE.sub(SPACE_STAND_IN, token.plain).replace(ATOM_MARK, "\ufffd")


def shown(word: str) -> str:
    """A grammar's word as a user would write it."""
    return _SHOWN.get(word, word)


def _word(token: Token, language: Language) -> str:
    kind, plain = token.kind, token.plain
    if language.version == 1:
        curly = plain.replace("'", "’")
        knows = language.truecaser.knows
        return curly if curly != plain and not knows(plain) and knows(curly) else spelling(token)
    if kind.role is Role.ATOM:
        if kind.type:
            return ATOM_MARK + kind.type
        plain = _ESCAPES.get(plain, plain)
        is_short = len(plain) <= _MAX_TYPE_CHARACTERS and plain.isprintable() and " " not in plain
        return ATOM_MARK + (plain if is_short else "symbol")
    if kind is kinds.QUOTE and plain.isascii() and not token.opens:
        return CLOSING + plain
    return HYPHEN if kind is kinds.HYPHEN else plain


def _find_emphasis(tokens: Sequence[Token], language: Language) -> None:
    for run in capital_runs(tokens):
        places = emphasised(tokens, run, language.keywords)
        # Such a model has no list of keywords, but its target side has seen them.
        if language.version == 1 and run != range(1):
            is_kept = all(language.other_side_has(tokens[at].plain) for at in run)
            places = [] if is_kept else places
        for token in (tokens[at] for at in places):
            token.is_emphatic = language.truecaser.commonest(token.plain) != token.plain
