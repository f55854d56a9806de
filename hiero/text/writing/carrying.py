"""Carries a sentence's line breaks, no-break spaces and direction marks into its translation."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from hiero.text import kinds
from hiero.text.kinds import Role
from hiero.text.language import Language
from hiero.text.patterns import DIRECTION_MARKS
from hiero.text.segments import NO_BREAK_SPACES, Segment
from hiero.text.tokens import Token
from hiero.text.writing.pieces import Piece


def carry(spaces: list[str], pieces: Sequence[Piece], segment: Segment, source: Language) -> None:
    """Changes some of `spaces`, each of which stands before a piece."""
    carried = list(_unusual(segment, source))
    if not carried:
        return
    firsts = {piece.source: at for at, piece in reversed(list(enumerate(pieces)))}
    lasts = {piece.source: at for at, piece in enumerate(pieces)}
    offsets = list(accumulate((len(piece.plain) + 1 for piece in pieces), initial=0))
    floating = []
    for unit, token in carried:
        is_blank = any(map(str.isspace, token.gap))
        sides = [firsts.get(unit, 0), lasts.get(unit - 1, len(pieces)) + 1]
        if segment.units[unit - 1].kind.role is Role.ATOM or token.gap[:1] in DIRECTION_MARKS:
            sides.reverse()
        free = (" ",) if is_blank else (" ", "")
        place = next((at for at in sides if 0 < at < len(pieces) and spaces[at] in free), None)
        # These belong to the words beside them, and a line break only to its place in the line.
        if place and "\n" not in token.gap and "\r" not in token.gap:
            spaces[place] = token.space + ("" if is_blank else spaces[place])
        else:
            share = (token.start - segment.tokens[0].start) / len(segment.text)
            floating.append((share * offsets[-1], token.space + ("" if is_blank else " ")))
    places = _places(spaces, pieces, len(floating))
    at = 0
    for number, (offset, space) in enumerate(floating[: len(places)]):
        last = len(places) - min(len(floating), len(places)) + number
        while at < last and offsets[places[at]] + offsets[places[at + 1]] < 2 * offset:
            at += 1
        spaces[places[at]] = space
        at += 1


def _unusual(segment: Segment, language: Language) -> Iterator[tuple[int, Token]]:
    """Each unit with the token before which its unusual space stands, such as a line break."""
    unit = 0
    for before, token in pairwise(segment.tokens):
        unit += before.kind.role is not Role.STYLE
        is_inner = before.opens or (token.partner and not token.opens)
        if token.space not in ("", " ") and not is_inner:
            is_typography = language.code == "fr" and token.kind.role is Role.MARK
            if not (is_typography and token.gap in NO_BREAK_SPACES):
                yield unit, token


def _places(spaces: Sequence[str], pieces: Sequence[Piece], wanted: int) -> list[int]:
    """Where a line may break. A dash or a number at the start of a line could be markup."""
    free = [at for at in range(1, len(pieces)) if spaces[at] in ("", " ")]
    spaced = [
        at for at in free if spaces[at] or pieces[at].kind is pieces[at - 1].kind is kinds.UNSPACED
    ]
    safe = [at for at in spaced if _may_start_line(pieces[at])]
    return next((places for places in (safe, spaced) if len(places) >= wanted), free)


def _may_start_line(piece: Piece) -> bool:
    kind = piece.kind
    is_text = kind.role in (Role.WORD, Role.ENCLOSING) or kind.type in ("text", "name")
    return is_text and not piece.plain.startswith(("```", "<!", "<?"))
