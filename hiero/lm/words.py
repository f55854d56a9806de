"""How words are spelled inside a language model."""

import re

UNKNOWN, BEGIN, END = "<unk>", "<s>", "</s>"

_RESERVED = frozenset({UNKNOWN, "<UNK>", BEGIN, END})
_ESCAPE = "\N{SYMBOL FOR ESCAPE}"
# kenlm cuts a word at NUL, splits at white space and cannot encode a lone surrogate.
_UNSAFE = re.compile(f"[\0\t-\r {_ESCAPE}\ud800-\udfff]")


def lm_word(word: str) -> str:
    """The spelling under which `word` is an ordinary word. Distinct words stay distinct."""
    if word in _RESERVED:
        return _ESCAPE + word
    return _UNSAFE.sub(_escape, word)


def _escape(match: re.Match[str]) -> str:
    return f"{_ESCAPE}{ord(match[0]):04x}"
