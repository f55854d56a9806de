"""Finds where one sentence ends and the next begins."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise

from hiero.text.conventions.casing import FULL_STOPS
from hiero.text.conventions.language import Language
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.token import Token
from hiero.text.written import Span

UNSPACED_STOPS = frozenset("。！？｡")
_ORDINALS_WITH_STOPS = frozenset(
    [
        "bs",
        "cs",
        "da",
        "de",
        "et",
        "eu",
        "fi",
        "fo",
        "hr",
        "hu",
        "is",
        "lv",
        "nb",
        "nn",
        "no",
        "pl",
        "sk",
        "sl",
        "sr",
        "tr",
    ]
)
"""The languages that write an ordinal number with a full stop."""
_MONTH = re.compile(
    "(?:Jan|Febr)uary?|März|March|April|Ma[iy]|Jun[ei]|Jul[iy]|August"
    "|(?:Septem|O[ck]to|Novem|De[cz]em)ber"
)
"""In any other language, a number with a full stop is an ordinal only before such a month."""
_LIMIT = re.compile(r"[Mm]ax|[Mm]in|[Aa]vg")
"""Before a number, a full stop after one of these marks an abbreviation."""
_MAX_DEPTH = 12
"""A pair that is nested deeper than this starts a new segment, which bounds recursion."""


def sentence_cuts(tokens: Sequence[Token], language: Language) -> Iterator[int]:
    """The positions of the tokens that start a new sentence.

    A sentence ends in a run of punctuation that holds a full stop, unless lower case follows.
    """
    punctuation_start = 0
    for at, token in enumerate(tokens):
        role = token.kind.role
        if role is Role.WORD or (role is Role.ATOM and token.kind.type not in ("", "ornament")):
            if 0 < punctuation_start < at and not (role is Role.WORD and token.plain[0].islower()):
                cut = _boundary(tokens, punctuation_start, at)
                is_limit = token.kind.type == "number" and _LIMIT.fullmatch(tokens[at - 2].plain)
                if (
                    cut
                    and not is_limit
                    and not _is_ordinal(tokens, punctuation_start, at, language)
                ):
                    yield cut
            punctuation_start = at + 1


def sentence_spans(tokens: Sequence[Token], cuts: Iterable[int]) -> Iterator[Span]:
    """The token spans of the segments that `cuts` and block markup make.

    Every pair lies within one span, or has both its halves outside all spans.
    """
    starts = {0, len(tokens), *cuts}
    outside, opened, pairs = set(), [], []
    for at, token in enumerate(tokens):
        if token.partner is None:
            if token.kind.role is Role.BREAK:
                outside.add(at)
                starts.update((at, at + 1))
        elif token.opens:
            opened.append(at)
            if len(opened) > _MAX_DEPTH:
                starts.add(at + 1)
        else:
            pairs.append((opened.pop(), at))
    if pairs and len(starts) > 2:
        cuts_so_far = list(accumulate(at in starts for at in range(len(tokens))))
        for first, last in pairs:
            if cuts_so_far[first] != cuts_so_far[last]:
                outside.update((first, last))
                starts.update((first, first + 1, last, last + 1))
    for begin, end in pairwise(sorted(starts)):
        if begin not in outside and (span := _trimmed(tokens, begin, end)):
            yield span


def _trimmed(tokens: Sequence[Token], begin: int, end: int) -> Span | None:
    """A span without the ornaments at its edges or the markup around all of it. None if empty."""
    while begin < end:
        first, last = tokens[begin], tokens[end - 1]
        if first.kind.is_ornament:
            begin += 1
        elif last.kind.is_ornament:
            end -= 1
        elif first.kind.role is Role.STYLE and first.partner is last:
            begin, end = begin + 1, end - 1
        else:
            return begin, end
    return None


def _boundary(tokens: Sequence[Token], first_punctuation: int, word: int) -> int | None:
    """Where a sentence starts in the run of punctuation before `word`, if one does."""
    stop = None
    for at in range(first_punctuation, word + 1):
        token, before = tokens[at], tokens[at - 1]
        if token.kind is kinds.PUNCTUATION and (
            token.plain[0] in FULL_STOPS or token.plain in UNSPACED_STOPS
        ):
            stop = token.plain
        elif stop is None or (token.partner and not token.opens):
            continue
        elif stop in UNSPACED_STOPS:
            # A word straight after a quotation carries on the sentence that quotes it.
            if token.opens or (at == word and before.kind.role is not Role.ENCLOSING):
                return at
        elif (
            (token.kind is kinds.PLACEHOLDER and at + 1 == len(tokens) and len(stop) == 1)
            or token.plain_space
            or kinds.TAG in (token.kind, before.kind)
            or before.kind.is_ornament
        ):
            return at
    return None


def _is_ordinal(tokens: Sequence[Token], stop: int, word: int, language: Language) -> bool:
    """Whether the full stop at `stop` makes an ordinal, as in "am 3. Mai", and ends no sentence."""
    number, following = tokens[stop - 1].plain, tokens[word]
    if not (word == stop + 1 and tokens[stop].plain == "." and number.isdecimal()):
        return False
    if len(number) > 3:
        return False
    if language.code not in _ORDINALS_WITH_STOPS:
        return bool(_MONTH.fullmatch(following.plain))
    if following.kind is not kinds.WORD:
        return following.kind is kinds.NUMBER
    return language.truecaser.commonest(following.plain) == following.plain
