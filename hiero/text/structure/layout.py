"""Tells white space that separates two texts, as a column gap does, from that which wraps one."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import regex

from hiero.text.conventions.casing import FULL_STOPS
from hiero.text.conventions.language import Language
from hiero.text.scanning.pairing import BLANK_LINE
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.token import Token

_LINE_BREAK = regex.compile(r"[\n\r\x85\u2028]")
_COLUMN_GAP = regex.compile(r"\t|  ")
_FULL_LINE = 45
"""A line of this many characters may have been wrapped. A label is seldom so long."""
_LINE_ENDS = FULL_STOPS | frozenset(":。！？：")


def layout_cuts(tokens: Sequence[Token], language: Language, *, flows: bool) -> Iterator[int]:
    """The positions of the tokens before which white space starts a new segment.

    If the text `flows`, as HTML and Markdown do, only a blank line starts one.
    """
    starts = [0]
    for at, token in enumerate(tokens):
        if at and token.plain_space not in ("", " "):
            if BLANK_LINE.search(token.plain_space):
                yield at
            if flows:
                continue
            if _LINE_BREAK.search(token.plain_space):
                starts.append(at)
            elif _is_column(tokens[at - 1], token, tokens[starts[-1]]):
                yield at
    lines = [tokens[begin:end] for begin, end in pairwise([*starts, len(tokens)])]
    for at, (line, following) in zip(starts[1:], pairwise(lines), strict=True):
        if not _is_wrapped(line, following, language):
            yield at


def _is_column(before: Token, token: Token, first: Token) -> bool:
    """Whether the space before `token` is a column gap, on the line that `first` starts.

    Two spaces inside a sentence are taken for a typing slip.
    """
    if token.plain_space == "  " and before.kind is token.kind is first.kind is kinds.WORD:
        return before is first or bool(_indent(first)) or not token.plain.islower()
    return bool(_COLUMN_GAP.search(token.plain_space))


def _is_wrapped(line: Sequence[Token], following: Sequence[Token], language: Language) -> bool:
    """Whether the line `following` continues the sentence of `line`."""
    line, following = (
        [token for token in tokens if token.kind.role is not Role.STYLE] or tokens
        for tokens in (line, following)
    )
    last, first = line[-1], following[0]
    has_words = all(any(t.kind.role is Role.WORD for t in one) for one in (line, following))
    if last.plain[0] in _LINE_ENDS and last.kind.role is Role.PUNCTUATION:
        return False
    if not has_words or _has_columns(following):
        return False
    indents = _indent(line[0]), _indent(first)
    if _has_columns(line):
        return indents[1] > indents[0] and (first.kind is not kinds.OPTION or indents[1] > 12)
    is_full = last.end - line[0].start >= (20 if last.kind is kinds.UNSPACED else _FULL_LINE)
    if last.plain == "," or last.plain in language.function_words:
        return True
    if indents[0] != indents[1] and not (is_full and first.plain.islower()):
        return False
    if first.kind is not kinds.WORD:
        return is_full and first.kind is not kinds.OPTION and not first.kind.is_ornament
    ends_sentence = following[-1].plain[0] in FULL_STOPS
    if not first.plain[0].isupper():
        return is_full or ends_sentence or (len(line) > 2 and line[0].plain[0].isupper())
    has_own_capital = language.truecaser.commonest(first.plain) == first.plain
    return has_own_capital and (is_full or (ends_sentence and len(line) > 3))


def _has_columns(line: Sequence[Token]) -> bool:
    return any(
        before.plain not in FULL_STOPS and _is_column(before, token, line[0])
        for before, token in pairwise(line)
    )


def _indent(first: Token) -> int:
    return len(first.plain_space.rpartition("\n")[2].expandtabs())
