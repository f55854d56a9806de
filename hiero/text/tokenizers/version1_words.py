"""The words that tokeniser 1 stores for a pair or a term.

A pair can be forgotten only as the words that it was added as, so their spelling must not change.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import regex

from hiero.corpus.composing import composed
from hiero.text.conventions.casing import LINE_START
from hiero.text.conventions.language import Language

# Scripts that are written without spaces between words.
_UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}ーｰﾞﾟ\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}"
_LETTER = rf"[[\p{{L}}\p{{N}}]--[{_UNSPACED}]]"
_LETTERS = rf"{_LETTER}[{_LETTER}\p{{M}}\u00ad\u200c\u200d]*+"
_WORD = (
    rf"_*+{_LETTERS}"
    rf"(?:(?:[-.'’·]|_++|(?<=\d)(?:[,:/，．](?=\d)|[\u00a0\u2009\u202f](?=\d{{3}}(?!\d))))"
    rf"{_LETTERS})*+_*+"
)

_URL_CHARACTER = r"""[^\s<>"“”«»()\[\]\p{Hiragana}\u3000-\u303f\uff01-\uff20]"""
_URL = (
    r"(?:[A-Za-z][A-Za-z0-9+]{1,15}://|www\.|mailto:)"
    rf"(?:{_URL_CHARACTER}|\({_URL_CHARACTER}{{0,200}}+\)|\[{_URL_CHARACTER}{{0,200}}+\])+"
    r"(?<![.,;:!?'’…])"
)
_EMAIL = rf"{_LETTER}[{_LETTER}._%+'\-]{{0,63}}+@{_LETTERS}(?:[-.]{_LETTERS})++"
_PRINTF = (
    r"%(?:\d{1,3}\$|\(\w{1,60}\))?[-+#0']{0,4}(?:\d{1,4}|\*)?(?:\.(?:\d{1,4}|\*))?"
    r"(?:(?:hh|ll|[hlLqjzt])(?=[diouxXfeEgGcs]))?[A-Za-z@]"
)
_PLACEHOLDER = (
    rf"%[A-Z_]{{2,60}}%|{_PRINTF}|%\d{{1,2}}(?!\d)|%%"
    r"|\{\{[^{}]{1,80}\}\}|[$%#]?\{[\w.\[\]]{0,60}(?:[!:,][^{}\s]{1,30})?\}|\$[A-Za-z_][A-Za-z0-9_]*+"
)
_MARKUP = (
    r"</?[A-Za-z][\w:-]{0,30}(?:\ [^<>=]{1,40}=[^<>]{1,500})?\ ?/?>"
    r"|&(?:[A-Za-z][A-Za-z0-9]{1,10}|#[0-9]{1,7}|#x[0-9A-Fa-f]{1,6});"
)
_PATH = rf"(?:~|\.\.?)?(?:/\.?{_WORD})++/?"
_OPTION = r"--[a-z][a-z0-9]*+(?:-[a-z0-9]++)*+(?!\w)|-[A-Za-z](?!\w)"
# regex's own \X takes quadratic time over a run of flags.
_CHARACTER = r"\p{RI}{2}|\S(?:[\p{M}\p{Emoji_Modifier}]|\u200d\S?)*+"
_AT_START = rf"(?<![{_LETTER}\p{{Pe}}\p{{Pf}}>%.,/\-])"

_TOKEN = regex.compile(
    r"(?P<space>[\s\u200b\ufeff]*+)(?:"
    r"(?P<word>[A-Za-z\u00e0-\u00f6]++(?=[ ,;]))"  # A short cut for the commonest tokens.
    rf"|(?P<literal>{_URL}|{_EMAIL}|{_MARKUP}|(?<!\d)(?:{_PLACEHOLDER})++)"
    rf"|(?P<word>{_WORD}|{_AT_START}(?:{_PATH}|{_OPTION}|[-+−](?=\d){_WORD}|[.@#]{_WORD}))"
    rf"|(?P<unspaced>(?:[[{_UNSPACED}]--\p{{P}}]\p{{M}}*+)++)"
    rf"|(?P<mark>\.++|-++|=++|\*++|\|++|_++|{_CHARACTER})"
    r"|\Z)",
    regex.VERSION1,
)
"""Matches the space before a token, then the token in the group of its kind."""

_NUMBER = regex.compile(r"[-+−]?\d[\d\W]*+")
_ENGLISH_CLITIC = re.compile(r"(?i)(?=['’](?:s|t|d|m|re|ve|ll)$)")
_ELISION = re.compile(r"(?<=['’])")
_APOSTROPHES = {"en": _ENGLISH_CLITIC, "ca": _ELISION, "fr": _ELISION, "it": _ELISION}
_INITIALS = re.compile(r"[^\W\d]{1,2}(?:\.[^\W\d]{1,2})+")
_FULL_STOPS = frozenset(".!?…؟।۔։")
_UNSPACED_STOPS = frozenset("。！？｡")
_UNSPACED_OPENERS = frozenset("「『（【“(")
_UNSPACED_CLOSERS = frozenset("」』）】”)")
_SPACED_CLOSERS = frozenset("»”’)]")


class _Token(NamedTuple):
    word: str
    kind: str
    """One of `word`, `number`, `literal`, `unspaced` and `mark`, which is punctuation."""
    space: str


def source_words(language: Language, line: str) -> tuple[str, ...]:
    sentences = _sentences(_tokens(language, line))
    return tuple(word for tokens in sentences for word in _recased(language, tokens, True))


def target_words(language: Language, line: str) -> tuple[str, ...]:
    tokens = _tokens(language, line)
    words, all_caps = [token.word for token in tokens], _is_all_caps(tokens)
    for index, context in _contexts(tokens):
        word = words[index]
        if all_caps or (word[0].isupper() and language.truecaser.is_positional(context)):
            form = _own_case(language, word, True)
            words[index] = form if all_caps or form[1:] == word[1:] else word
    return tuple(words)


def term_words(language: Language, term: str, *, is_source: bool) -> tuple[str, ...]:
    tokens = _tokens(language, term)
    return tuple(_recased(language, tokens, False) if is_source else (t.word for t in tokens))


def _recased(language: Language, tokens: Sequence[_Token], is_sentence: bool) -> list[str]:
    words, all_caps = [token.word for token in tokens], _is_all_caps(tokens)
    for index, context in _contexts(tokens):
        is_positional = is_sentence and (all_caps or language.truecaser.is_positional(context))
        words[index] = _own_case(language, words[index], is_positional)
    return words


def _own_case(language: Language, word: str, is_positional: bool) -> str:
    """A word's commonest form, if its case is due to its position or was never seen."""
    forms = () if word.islower() else language.truecaser.forms(word.lower())
    return forms[0] if forms and (is_positional or word not in forms) else word


def _is_all_caps(tokens: Sequence[_Token]) -> bool:
    words = [token.word for token in tokens if token.kind in ("word", "unspaced")]
    return len(words) > 1 and all(map(str.isupper, words))


def _contexts(tokens: Sequence[_Token]) -> Iterator[tuple[int, str]]:
    """Each word's position, and the last two punctuation marks before it."""
    marks = [LINE_START]
    for index, token in enumerate(tokens):
        if token.kind == "mark":
            if marks != [LINE_START]:
                marks = [*marks[-1:], token.word]
        elif token.kind != "literal" or token.word[0] != "<":
            if token.kind == "word":
                yield index, " ".join(marks)
            marks = []


def _tokens(language: Language, line: str) -> list[_Token]:
    tokens: list[_Token] = []
    for token in _scan(language, composed(line)):
        if len(tokens) > 1 and tokens[-1].word == "." and _is_abbreviated(language, tokens, token):
            tokens[-2:] = [tokens[-2]._replace(word=tokens[-2].word + ".")]
        tokens.append(token)
    return tokens


def _scan(language: Language, line: str) -> Iterator[_Token]:
    apostrophes = _APOSTROPHES.get(language.code)
    for match in _TOKEN.finditer(line):
        kind = match.lastgroup
        if kind is None or kind == "space":
            return
        space, text = match.group("space", kind)
        pieces = [text]
        if kind == "unspaced":
            pieces = language.segment(text)
        elif kind == "literal":
            pieces = [re.sub(r"[ \t-\r]", "␣", text)]
        elif kind == "word" and apostrophes:
            pieces = apostrophes.split(text)
        for piece in filter(None, pieces):
            is_number = kind == "word" and not piece[0].isalpha() and _NUMBER.fullmatch(piece)
            yield _Token(piece, "number" if is_number else kind, space)
            space = ""


def _is_abbreviated(language: Language, tokens: list[_Token], following: _Token) -> bool:
    word, stop = tokens[-2:]
    if word.kind != "word" or stop.space or not (following.space or following.word in ",;:"):
        return False
    if following.kind == "number" and f"{word.word} #" in language.abbreviations:
        return True
    return word.word in language.abbreviations or bool(_INITIALS.fullmatch(word.word))


def _sentences(tokens: Sequence[_Token]) -> Iterator[Sequence[_Token]]:
    start = punctuation_start = 0
    for index, token in enumerate(tokens):
        if token.kind == "mark":
            continue
        if 0 < punctuation_start < index and not (token.kind == "word" and token.word[0].islower()):
            end = _boundary(tokens, punctuation_start, index)
            if end is not None:
                yield tokens[start:end]
                start = end
        punctuation_start = index + 1
    yield tokens[start:]


def _boundary(tokens: Sequence[_Token], first_punctuation: int, word: int) -> int | None:
    """Where a sentence starts in the run of punctuation before `word`, if one does."""
    stop = None
    for index in range(first_punctuation, word + 1):
        token = tokens[index]
        if token.word[0] in _FULL_STOPS or token.word in _UNSPACED_STOPS:
            stop = token.word
        elif stop in _UNSPACED_STOPS:
            is_quoted = tokens[index - 1].word in _UNSPACED_CLOSERS
            if token.word in _UNSPACED_OPENERS or (index == word and not is_quoted):
                return index
        elif (
            stop and token.space and not (token.word in _SPACED_CLOSERS and tokens[index + 1].space)
        ):
            return index
    return None
