"""Spelling words as a language model does that was made from escaped text."""

Escapes = tuple[tuple[str, str], ...]
"""(character, entity) pairs."""


def respell(word: str, escapes: Escapes) -> str:
    """A plain word as it is spelled in a language model whose text used `escapes`."""
    return word.translate(str.maketrans(dict(escapes))) if escapes else word
