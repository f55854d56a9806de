"""The white space between the pieces of a translation."""

import html
from collections.abc import Sequence
from itertools import pairwise

from hiero.text import kinds
from hiero.text.kinds import Role
from hiero.text.language import Language
from hiero.text.patterns import DIRECTION_MARKS
from hiero.text.segments import Segment
from hiero.text.spacing import shape
from hiero.text.tokens import Token
from hiero.text.writing.carrying import carry
from hiero.text.writing.pieces import Piece

_CONTENT = (Role.WORD, Role.ATOM)
_HUGGING = (kinds.SYMBOL, kinds.BRACKET, kinds.PLACEHOLDER, kinds.LONE_TAG, kinds.ESCAPE)


def tidy_hyphens(pieces: Sequence[Piece], segment: Segment) -> list[Piece]:
    """Leaves out a hyphen that joins nothing, or that would become a part of an atom."""
    kept: list[Piece] = []
    for at, piece in enumerate(pieces):
        if piece.kind is kinds.HYPHEN and not (piece.before or piece.after):
            if not (kept and at + 1 < len(pieces)):
                continue
            left, right = kept[-1], pieces[at + 1]
            is_own = 0 <= left.source == piece.source - 1 == right.source - 2
            if not (is_own and segment.units[piece.source].kind is kinds.HYPHEN):
                if left.opens or (right.kind.role is Role.ENCLOSING and not right.opens):
                    continue
                if not all(map(_compounds, (left, right))):
                    continue
        kept.append(piece)
    return kept


def spaces(
    pieces: Sequence[Piece], segment: Segment, source: Language, target: Language
) -> list[str]:
    """The space before each piece."""
    gaps, usual = _gaps(segment), target.spacer.between_words
    found = [""] + [
        usual
        if _are_bare_words(left, right)
        else _between(left, right, segment.units, gaps, target)
        for left, right in pairwise(pieces)
    ]
    carry(found, pieces, segment, source)
    return found


def _are_bare_words(left: Piece, right: Piece) -> bool:
    """As most are. `_between` would agree, but it is slower."""
    are_words = left.kind is right.kind is kinds.WORD and not (left.after or right.before)
    return are_words and left.plain.isalpha() and right.plain.isalpha()


def _compounds(piece: Piece) -> bool:
    if piece.kind.role is Role.ATOM:
        return piece.kind.compounds and piece.plain[0] != ":"
    return piece.kind.role is not Role.MARK


def _gaps(segment: Segment) -> list[bool]:
    """Whether a space stands before each unit, on either side of any markup."""
    gaps, is_spaced = [], False
    for token in segment.tokens:
        is_spaced = is_spaced or bool(token.gap.strip(DIRECTION_MARKS + "\u200b\ufeff\u2060"))
        if token.kind.role is not Role.STYLE:
            gaps.append(is_spaced)
            is_spaced = False
    return [*gaps, True]


def _between(
    left: Piece, right: Piece, units: Sequence[Token], gaps: Sequence[bool], language: Language
) -> str:
    if (left.after or right.before) and _would_merge(left, right):
        return " "
    if left.kind.role is Role.ENCLOSING and left.opens:
        return left.padding
    if right.kind.role is Role.ENCLOSING and not right.opens:
        return right.padding
    if kinds.HYPHEN in (left.kind, right.kind) or right.kind is kinds.ACCELERATOR_SUFFIX:
        return ""
    if left.is_spaced_after or right.is_spaced_before:
        return ""
    if (left.after or right.before) and 0 <= left.source == right.source - 1:
        kinds_of_both = (left.kind, right.kind, units[left.source].kind, units[right.source].kind)
        if not gaps[right.source] and all(kind is kinds.WORD for kind in kinds_of_both):
            return ""
    in_source = None
    if left.source >= 0 and _hugs(left, right, left.source + 1, units, gaps):
        return ""
    if right.source > 0 and _hugs(right, left, right.source, units, gaps):
        return ""
    if _is_dash(left, units, gaps) or _is_dash(right, units, gaps):
        return " "
    if 0 <= left.source == right.source - 1 and not left.kind.role is right.kind.role is Role.WORD:
        own = ((units[one.source].kind, one.kind) for one in (left, right))
        if all(was.role is now.role and was is not kinds.UNSPACED for was, now in own):
            in_source = " " if gaps[right.source] else ""
    space = language.spacer.between(_shape(left), _shape(right), in_source)
    is_mixed = (left.kind is kinds.UNSPACED) != (right.kind is kinds.UNSPACED)
    if is_mixed and not language.is_unspaced and {left.kind.role, right.kind.role} <= {*_CONTENT}:
        return space or " " * (in_source is None)
    return space or " " * (in_source != "" and _would_merge(left, right))


def _shape(piece: Piece) -> str:
    plain = html.unescape(piece.plain) if piece.kind.role is Role.MARK else piece.plain
    return shape(piece.kind, plain.replace("’", "'"), opens=piece.opens)


def _hugs(
    piece: Piece, other: Piece, gap: int, units: Sequence[Token], gaps: Sequence[bool]
) -> bool:
    """Whether this is a copy of what touched a word on that side, as in `R&D` or `file(s)`."""
    if gaps[gap] or piece.kind.role is Role.WORD or other.kind.role not in _CONTENT:
        return False
    token, touched = units[piece.source], units[gap if gap > piece.source else gap - 1]
    if (
        touched.kind is kinds.UNSPACED
        or touched.kind.role not in _CONTENT
        or touched.plain[0] == "'"
    ):
        return False
    if piece.kind.role is Role.MARK:
        is_between = not (gaps[piece.source] or gaps[piece.source + 1])
        return (
            is_between
            and piece.plain == token.plain
            and piece.plain in ":,;/"
            and (units[other.source] is touched)
        )
    is_same = other.source >= 0 and units[other.source] is touched
    is_same = is_same and other.kind.role is touched.kind.role
    return is_same or (other.kind.role is touched.kind.role is Role.WORD and piece.kind in _HUGGING)


def _is_dash(piece: Piece, units: Sequence[Token], gaps: Sequence[bool]) -> bool:
    """Whether it is a copy of a hyphen or a slash that had a space on each side."""
    at = piece.source
    is_copy = piece.plain in ("-", "--", "/") and at >= 0 and units[at].plain == piece.plain
    return is_copy and gaps[at + 1] and (gaps[at] or not at)


def _would_merge(left: Piece, right: Piece) -> bool:
    """Whether, with no space between them, these would be read as something else."""
    if left.after or right.before:
        # Markdown's marks must not stand between a letter and punctuation, nor `_` in a word.
        closer, opener = left.after[-1:], right.before[:1]
        outer, inner = (right, left) if closer in ("*", "_", "~") else (left, right)
        if {closer, opener}.isdisjoint("*_~") or outer.kind.role not in _CONTENT:
            return closer == opener in "*_~"
        return "_" in (closer, opener) or inner.kind is not kinds.UNSPACED
    if right.kind.role is Role.ATOM:
        return left.kind.role is Role.ATOM or left.plain[-1] in "/-.:" or _is_spaced_word(left)
    if left.kind.role is Role.ATOM:
        return right.plain[0] in "/-" or _is_spaced_word(right)
    return right.plain == "(" and left.plain == "]"


def _is_spaced_word(piece: Piece) -> bool:
    return piece.kind is kinds.WORD and not {piece.plain[0], piece.plain[-1]} & {"'", "’"}
