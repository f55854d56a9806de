"""Cuts a text into tokens. Nothing is lost: the tokens and their spaces spell the text again."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

import regex

from hiero.settings import TextFormat
from hiero.text.conventions.language import Language
from hiero.text.markup.finding import find_markup
from hiero.text.scanning.fusing import fuse
from hiero.text.scanning.normalizing import Escape, NormalizedText
from hiero.text.scanning.pairing import pair
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Kind, Role
from hiero.text.tokens.patterns import DIRECTION_MARKS, SIMPLE_WORD, STAND_IN
from hiero.text.tokens.token import MarkupSpan, Token

_KINDS = {f"k{number}": kind for number, kind in enumerate(kinds.SCANNED)}
_PARSED = (kinds.BULLET, kinds.CODE, kinds.LINK_CLOSER, kinds.ROLE_OPENER, kinds.ROLE_CLOSER)
"""The kinds that are not looked for in Markdown, whose parser has found all that there are."""
_SIMPLE_KINDS = {
    "word": kinds.WORD,
    "punctuation": kinds.PUNCTUATION,
    "text": kinds.PLACEHOLDER,
    "count": kinds.COUNT,
}
# A short cut for most tokens. The whole table would agree, but is slower and slow to compile.
_SIMPLE = re.compile(
    rf" ?(?:(?P<word>{SIMPLE_WORD})|(?P<punctuation>[.,;:?!](?= |\Z))"
    r"|(?P<text>%s)|(?P<count>%[du])|\Z)"
)
_ENGLISH_CLITIC = re.compile(r"(?i)(?='(?:s|t|d|m|re|ve|ll)$)")
_ELISION = re.compile(r"(?<=')")
_APOSTROPHES = {"en": _ENGLISH_CLITIC, "ca": _ELISION, "fr": _ELISION, "it": _ELISION}
"""Where each language splits a word that holds an apostrophe."""
_MARKER = re.compile(r"&amp;|[&_]")
_SPECIAL_NAMES = re.compile(
    "add|all|attribute|bool|builtins|call|class|contains|del|dict|dir|doc|enter|eq|exit|file|func"
    "|future|get|hash|import|init|iter|len|main|module|name|new|next|package|path|set|slots|str"
    "|version"
)
"""Python's names that stand between double underscores, which are not emphasis."""
_MAX_LABEL = 100
"""A text of this many characters or more is not a label of a button or a menu."""
_PROSE_NAME = regex.compile(r"[\p{L}\d\-]++")


def scan(text: str, format: TextFormat | None, language: Language) -> list[Token]:
    """The tokens of a text. Each half of a pair has its partner, and pairs nest."""
    return fuse(paired_tokens(text, format, language, (), splits_labels=False), language)


def paired_tokens(
    text: str,
    format: TextFormat | None,
    language: Language,
    escapes: Sequence[Escape],
    *,
    splits_labels: bool,
    markup: Sequence[MarkupSpan] | None = None,
) -> list[Token]:
    """The tokens of a text before any are fused, with `escapes` read as their characters.

    With `splits_labels`, a word with an accelerator is split at an apostrophe like any other.
    `markup` takes the place of what `find_markup` finds.
    """
    markup = find_markup(text, format) if markup is None else markup
    normalized = NormalizedText(text, markup, escapes, has_entities=format != "text")
    tokens = list(_Scanner(text, normalized, format, language).tokens(splits_labels))
    pair(tokens)
    return tokens


@cache
def _table(is_markdown: bool) -> regex.Pattern[str]:
    """Matches the space before a token, then the token in the group of its kind."""
    wanted = {name: kind for name, kind in _KINDS.items() if not (is_markdown and kind in _PARSED)}
    groups = "|".join(f"(?P<{name}>{kind.pattern})" for name, kind in wanted.items())
    space = rf"[\s\u00ad\u200b\u2060\ufeff{DIRECTION_MARKS}]*+"
    return regex.compile(rf"{space}(?:{groups}|\Z)", regex.VERSION1)


class _Scanner:
    def __init__(
        self, text: str, normalized: NormalizedText, format: TextFormat | None, language: Language
    ) -> None:
        self._text, self._normalized, self._format, self._language = (
            text,
            normalized,
            format,
            language,
        )
        self._opened: dict[int, Token] = {}
        self._at = self._plain_at = 0

    def tokens(self, splits_labels: bool) -> Iterator[Token]:
        apostrophes = _APOSTROPHES.get(self._language.code)
        text, is_markdown = self._normalized.plain, self._format == "markdown"
        while True:
            at = self._plain_at
            match = _SIMPLE.match(text, at) or _table(is_markdown).match(text, at)
            name = match.lastgroup if match else None
            if match is None or name is None:
                return
            kind, plain, start = _KINDS.get(name), match[name], match.start(name)
            if kind is None:
                yield self._token(_SIMPLE_KINDS[name], plain, start)
            elif kind is kinds.STAND_IN:
                yield self._markup_token(plain, start)
            elif is_markdown and (kind is kinds.EMPHASIS or plain == "`"):
                yield self._token(kinds.SYMBOL, plain, start)
            elif kind is kinds.UNSPACED:
                yield from self._tokens_of(kind, self._language.segment(plain), start)
            elif kind is kinds.ACCELERATED:
                marked, *rest = (
                    apostrophes.split(plain) if apostrophes and splits_labels else [plain]
                )
                yield self._accelerated(marked, start)
                yield from self._tokens_of(kinds.WORD, rest, start + len(marked))
            elif kind.role is Role.WORD:
                pieces = apostrophes.split(plain) if apostrophes and "'" in plain else [plain]
                yield from self._tokens_of(kinds.WORD, pieces, start)
            elif kind is not kinds.IDENTIFIER:
                yield self._token(kind, plain, start)
            elif plain[:2] == "__" == plain[-2:] and self._is_emphasis(plain[2:-2]):
                yield from self._tokens_of(kinds.EMPHASIS, ["_", "_"], start)
                yield self._token(kinds.WORD, plain[2:-2], start + 2)
                yield from self._tokens_of(kinds.EMPHASIS, ["_", "_"], match.end() - 2)
            else:
                yield self._token(
                    kinds.NAME if _PROSE_NAME.fullmatch(plain) else kind, plain, start
                )

    def _token(self, kind: Kind, plain: str, start: int) -> Token:
        plain_space = self._normalized.plain[self._plain_at : start]
        self._plain_at = end = start + len(plain)
        if self._normalized.is_shifted:
            start, end = self._normalized.position(start), self._normalized.position(end)
        space, self._at = self._text[self._at : start], end
        return Token(kind, self._text[start:end], plain, space, plain_space, start)

    def _tokens_of(self, kind: Kind, pieces: list[str], start: int) -> Iterator[Token]:
        for piece in filter(None, pieces):
            yield self._token(kind, piece, start)
            start += len(piece)

    def _markup_token(self, plain: str, start: int) -> Token:
        span = self._normalized.markup.get(start)
        token = self._token(span.kind if span and span.kind else kinds.SYMBOL, plain, start)
        token.plain = token.text
        if span:
            token.branches = span.branches
            if opener := self._opened.pop(span.partner, None):
                opener.partner, token.partner = token, opener
            elif span.kind is kinds.TAG:
                self._opened[span.start] = token
        return token

    def _is_emphasis(self, word: str) -> bool:
        """Whether double underscores emphasise `word`, as in `__never__` but not `__init__`."""
        is_prose = not _SPECIAL_NAMES.fullmatch(word) and self._language.truecaser.knows(word)
        return self._format is None and is_prose

    def _accelerated(self, plain: str, start: int) -> Token:
        token = self._token(kinds.IDENTIFIER, plain, start)
        before, after = _MARKER.split(plain, maxsplit=1)
        marker = plain[len(before) : len(plain) - len(after)]
        if self._is_accelerator(before, marker, after):
            token.kind, token.plain = kinds.WORD, before + after
            token.accelerator = marker + after[0]
        return token

    def _is_accelerator(self, before: str, marker: str, after: str) -> bool:
        """Whether the marker between `before` and `after` is a keyboard accelerator.

        It is one in `&File` and `F_ormat`, but not in `R&D`, `file_name` or `call _exit.`
        """
        word, knows = before + after, self._language.truecaser.knows
        if marker == "_" and self._format in ("html", "markdown"):
            return False
        if marker == "_" and word.islower():
            plain = self._normalized.plain[:_MAX_LABEL].strip(f"{STAND_IN} \n")
            is_short = len(self._normalized.plain) < _MAX_LABEL
            is_label = is_short and plain[0].isupper() and plain.count("_") == 1
            is_label = is_label and (not plain.endswith(".") or plain.endswith("..."))
            is_compound = min(len(before), len(after)) > 2 and knows(before) and knows(after)
            return (is_label or plain == marker + word) and knows(word) and not is_compound
        if not before:
            return marker != "_" or not word.isupper() or (len(word) < 3 and knows(word))
        return after.islower() and knows(word)
