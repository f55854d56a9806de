"""Spelling words for a language model that was trained on escaped text, such as `&amp;`."""

Escapes = tuple[tuple[str, str], ...]
"""(character, entity) pairs."""


def respell(word: str, escapes: Escapes) -> str:
    """A plain word as it is spelled in a language model whose text used `escapes`."""
    return word.translate(str.maketrans(dict(escapes))) if escapes else word
