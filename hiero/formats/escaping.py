"""Spelling words so that a table cannot mistake them for its own syntax."""

import re

_ENTITIES = {
    "&": "&amp;",
    "|": "&#124;",
    "<": "&lt;",
    ">": "&gt;",
    "[": "&#91;",
    "]": "&#93;",
    # Readers drop a byte-order mark at the start of a line, and take NUL for a binary file.
    "\ufeff": "&#65279;",
    "\0": "&#0;",
}
# Moses's tokeniser writes these too. No table needs them, so they are only read.
CHARACTERS = {entity: character for character, entity in _ENTITIES.items()} | {
    "&apos;": "'",
    "&quot;": '"',
    "&bar;": "|",
    "&bra;": "[",
    "&ket;": "]",
}
ENTITY = re.compile("|".join(CHARACTERS))
_SPECIAL = re.compile(f"[{re.escape(''.join(_ENTITIES))}]")
_CDEC_SYNTAX = re.compile(r"\|\|\||^\[.+\]\Z|^</?s>\Z|[\0\ufeff]")

Escapes = tuple[tuple[str, str], ...]
"""(character, entity) pairs."""


def escape(word: str) -> str:
    return _SPECIAL.sub(lambda match: _ENTITIES[match[0]], word)


def unescape(word: str) -> str:
    """Undoes one level of escaping: `&amp;lt;` becomes `&lt;`."""
    return ENTITY.sub(lambda match: CHARACTERS[match[0]], word) if "&" in word else word


def escape_syntax(word: str) -> str:
    """cdec and Joshua have no escaping, so only a word that they would misread is changed."""
    return escape(word) if _hides_syntax(word) else word


def unescape_syntax(word: str) -> str:
    """Undoes `escape_syntax`, and leaves alone the entities that it would not have written."""
    if "&" not in word:
        return word
    plain = unescape(word)
    return plain if _hides_syntax(plain) else word


def respell(word: str, escapes: Escapes) -> str:
    """A plain word as it is spelled in a language model whose text used `escapes`."""
    return word.translate(str.maketrans(dict(escapes))) if escapes else word


def _hides_syntax(word: str) -> bool:
    while not _CDEC_SYNTAX.search(word):
        plain = unescape(word)
        if plain == word:
            return False
        word = plain
    return True
