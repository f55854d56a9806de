"""What a pair's sides show without a dictionary: placeholders, numbers and punctuation."""

import re

import regex

from hiero.text.tokens.patterns import NUMERIC_PLACEHOLDER
from hiero.text.untranslated import repeats

_CONVERSION = r"%(?:\d{1,3}\$|\([\w.\-]{1,60}\))?[\-+#0]{0,4}[\d*]{0,4}(?:\.[\d*]{1,4})?l?[cs@p]"
_BRACES = r"\{\{ ?[\w.]{1,60} ?\}\}|\{[\w.]{0,60}(?:[!:][^{}\s]{1,20})?\}"
_PLACEHOLDER = regex.compile(
    rf"%%|(?!% )(?:{NUMERIC_PLACEHOLDER})|{_CONVERSION}|%L?\d\d?(?![\d$])|{_BRACES}", regex.ASCII
)
"""Only the kinds that a program fills in, and that prose seldom looks like."""
_DECORATION = regex.compile(r"(?<=%)(?:\d+\$)?[\-+#0'*.\d]*(?=[A-Za-z@<])|[!:][^{}]*(?=\})| ")
_TIME = regex.compile(r"%[\-_0^]?[ABHIMSYZbmy](?![a-z]{2})")
_NUMBER = re.compile(r"[0-9]+")
_NOT_PROSE = regex.compile(r"<[^<>]{1,200}>|(?<!\S)(?:[^\s/\\=@%${}]*+[/\\=@%${}]|--?\w)\S*")
_ACCELERATOR = regex.compile(r"[_&~]")
_SIGN_OF_CODE = re.compile(r"[</\\=@%${}_&~]|-\S")
_LETTERS = regex.compile(r"[\p{L}\p{M}']+")
_ENDINGS = {mark: kind for kind in (".。．", "?？", "!！", ":：", "…") for mark in kind}
_LEAST_COPIED_WORDS = 3
MOST_CHARACTERS = 2000
"""Only this much of a side is looked at."""


def placeholders_differ(source: str, target: str) -> bool:
    """Order, position numbers and widths do not count, and a format for dates is free to differ."""
    return placeholders(source) != placeholders(target) and not _TIME.search(source)


def is_copy(source: str, target: str) -> bool:
    """Whether a target repeats a source that has too many ordinary words to be a name or code."""
    if not repeats(source, target):
        return False
    words = prose(source).split()
    return min(len(words), len(source.split())) >= _LEAST_COPIED_WORDS and any(
        map(str.islower, words)
    )


def prose(text: str) -> str:
    """A text's words, without its code and punctuation."""
    if _SIGN_OF_CODE.search(text):  # Most texts have none, and the search is far quicker.
        text = _ACCELERATOR.sub("", _NOT_PROSE.sub(" ", text))
    words: list[str] = []
    for piece in text.split():
        words += [piece] if piece.isalpha() else _LETTERS.findall(piece)
    return " ".join(words)


def signature(text: str) -> tuple[object, ...]:
    """What a translation usually has in common with its source."""
    return (
        _ENDINGS.get(text.replace("...", "…")[-1:]),
        text.count("%"),
        *sorted(_NUMBER.findall(text)),
    )


def placeholders(text: str) -> list[str]:
    """A placeholder with a name or a number may repeat. Others must be as many on both sides."""
    if "%" not in text and "{" not in text:
        return []
    found = [_DECORATION.sub("", one) for one in _PLACEHOLDER.findall(text) if one != "%%"]
    kinds = [one[:-1] + one[-1].replace("i", "d").replace("X", "x") for one in found]
    named = {one for one in kinds if one[1] in "(123456789L" or (one[0] == "{" and one != "{}")}
    return sorted([*named, *(one for one in kinds if one not in named)])
