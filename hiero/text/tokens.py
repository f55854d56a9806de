"""Splitting raw text into tokens."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from typing import Literal, NamedTuple

from hiero.text.japanese import JapaneseSegmenter
from hiero.text.patterns import CHARACTER, NUMBER, TOKEN, UNNUMBERED

Kind = Literal["word", "unspaced", "number", "literal", "mark"]
"""An `unspaced` word is in a script without spaces. A `literal` is a URL, an e-mail address, a
placeholder or a tag."""

_SPACE_STAND_IN = "␣"
_ENGLISH_CLITIC = re.compile(r"(?i)(?=['’](?:s|t|d|m|re|ve|ll)$)")
_ELISION = re.compile(r"(?<=['’])")
_ELIDING_LANGUAGES = ("ca", "fr", "it")
_INITIALS = re.compile(r"[^\W\d]{1,2}(?:\.[^\W\d]{1,2})+")


class Token(NamedTuple):
    text: str
    kind: Kind
    space: str = " "
    """What stood between this token and the one before."""

    @property
    def word(self) -> str:
        """The token as a grammar holds it: tags may contain spaces, and words may not."""
        if self.kind == "literal":
            return re.sub(r"[ \t-\r]", _SPACE_STAND_IN, self.text)
        return self.text

    @property
    def is_tag(self) -> bool:
        return self.kind == "literal" and self.text[0] == "<"

    @property
    def is_unnumbered_placeholder(self) -> bool:
        return self.kind == "literal" and UNNUMBERED.match(self.text) is not None


def token_of(word: str) -> Token:
    """The inverse of `Token.word`, for words that come out of the decoder."""
    text = word.replace(_SPACE_STAND_IN, " ") if len(word) > 1 else word
    match = TOKEN.match(text)
    assert match is not None  # The pattern matches anywhere.
    kind = _kind(match.lastgroup, match[0])
    if kind == "literal":
        return Token(text, kind)
    return Token(word, "word" if kind == "mark" and word[-1:].isalpha() else kind)


def _kind(group: str | None, text: str) -> Kind:
    if group == "word":
        return "number" if not text[0].isalpha() and NUMBER.fullmatch(text) else "word"
    return "literal" if group == "literal" else "unspaced" if group == "unspaced" else "mark"


class Tokenizer:
    """Loses nothing: the tokens and their spaces spell the line again."""

    def __init__(self, language: str, abbreviations: Iterable[str]) -> None:
        self._abbreviations = frozenset(abbreviations)
        self._apostrophes = (
            _ENGLISH_CLITIC
            if language == "en"
            else _ELISION
            if language in _ELIDING_LANGUAGES
            else None
        )
        self._segment: Callable[[str], list[str]] = (
            JapaneseSegmenter().words if language == "ja" else CHARACTER.findall
        )

    def tokens(self, line: str) -> list[Token]:
        tokens: list[Token] = []
        for token in self._scan(unicodedata.normalize("NFC", line)):
            if (
                len(tokens) > 1
                and tokens[-1].text == "."
                and self._ends_abbreviation(tokens, token)
            ):
                tokens[-2:] = [tokens[-2]._replace(text=tokens[-2].text + ".")]
            tokens.append(token)
        return tokens

    def _scan(self, line: str) -> Iterator[Token]:
        for match in TOKEN.finditer(line):
            group = match.lastgroup
            if group is None or group == "space":
                return
            space, text = match.group("space", group)
            if group == "unspaced":
                pieces = self._segment(text)
            elif group == "word" and self._apostrophes and ("'" in text or "’" in text):
                pieces = self._apostrophes.split(text)
            else:
                yield Token(text, _kind(group, text), space)
                continue
            for piece in filter(None, pieces):
                yield Token(piece, _kind(group, piece), space)
                space = ""

    def _ends_abbreviation(self, tokens: list[Token], following: Token) -> bool:
        """A full stop at the end of the text or of a quotation stays a token of its own."""
        word, stop = tokens[-2:]
        if word.kind != "word" or stop.space or not (following.space or following.text in ",;:"):
            return False
        if following.kind == "number" and f"{word.text} #" in self._abbreviations:
            return True
        return word.text in self._abbreviations or bool(_INITIALS.fullmatch(word.text))


def known_abbreviations(language: str) -> list[str]:
    """Words whose full stop ends no sentence; those ending in " #" only before a number."""
    # sacremoses is slow to import, so training copies its lists into the model.
    from sacremoses.corpus import NonbreakingPrefixes

    words = {word.replace("#NUMERIC_ONLY#", "#") for word in NonbreakingPrefixes().words(language)}
    return sorted({"etc"} | (words - {"I"} if language == "en" else words))
