"""Recognises a pair whose target only repeats its source, because nobody translated it.

Counting such a pair would teach a model to leave its words in the source language. The judgement
rests on the text folder alone, which never changes, so it is the same whenever a pair is added.
"""

import regex

from hiero.text.conventions.language import Language
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.token import Token

_MARKS = regex.compile(r"[^\p{L}\p{M}\p{N}\s]++")
_PARTICLE = 3
"""A word of up to this many letters, such as `van`, may be in lower case inside a name."""
_LONG_TITLE = 4
"""So many ordinary words are no name, whatever their case."""


def repeats(source: str, target: str) -> bool:
    """Whether the sides differ in nothing but punctuation, accelerators and white space."""
    return _MARKS.sub("", source).split() == _MARKS.sub("", target).split()


def is_prose(tokens: list[Token]) -> bool:
    """Whether the tokens have several words, and one in lower case that no name would have."""
    words = _words(tokens)
    telling = [*words[:1], *(word for word in words if len(word) > _PARTICLE), *words[-1:]]
    return len(words) > 1 and any(len(word) > 1 and word == word.lower() for word in telling)


def needs_translation(tokens: list[Token], source: Language, target: Language) -> bool:
    """Whether a source is prose, or a label with a word that the target language lacks.

    `OK`, `Status`, `%s: %s` and a name are right as they are.
    """
    if is_prose(tokens):
        return True
    words = _words(tokens)
    forms = [source.truecaser.commonest(word) for word in words if source.truecaser.knows(word)]
    are_ordinary = source.capitalises_nouns or all(map(str.islower, forms))
    if len(forms) < len(words) or not are_ordinary:
        return False
    return len(words) >= _LONG_TITLE or not all(map(target.truecaser.knows, words))


def _words(tokens: list[Token]) -> list[str]:
    return [token.plain for token in tokens if token.kind.role is Role.WORD]
