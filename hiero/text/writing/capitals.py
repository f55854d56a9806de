"""Gives a translation its capitals and its accelerator."""

from collections.abc import Sequence

from hiero.text import kinds
from hiero.text.casing import FULL_STOPS, LINE_START, contexts, is_shouted
from hiero.text.kinds import Role
from hiero.text.language import Language
from hiero.text.segments import Segment
from hiero.text.writing.pieces import Piece


def restore_case(
    pieces: Sequence[Piece], segment: Segment, source: Language, target: Language
) -> None:
    units, letters = segment.units, target.letters
    shouts_all = is_shouted(units) and any(token.is_shouted for token in units)
    is_shouting = False
    for at, context in contexts(pieces):
        piece = pieces[at]
        if piece.source >= 0:
            is_shouting = units[piece.source].is_shouted
        elif is_shouting:
            following = next((one for one in pieces[at + 1 : at + 4] if one.source >= 0), None)
            is_shouting = following is not None and units[following.source].is_shouted
        if (shouts_all or is_shouting) and "&" not in piece.plain:
            piece.plain = letters.upper(piece.plain)
        elif context == LINE_START:
            # An untranslated word from further on may be a command's name.
            is_moved = piece.source > 0 and piece.plain == units[piece.source].plain
            if not is_moved and _starts_with_capital(segment, source, target):
                _capitalize(piece, target)
        elif context and target.truecaser.takes_capital(context):
            _capitalize(piece, target)
    _capitalize_pairs(pieces, segment, target)


def place_accelerators(pieces: list[Piece], segment: Segment) -> None:
    """On the same letter if the translation has it, or else on its word's first."""
    marked: set[Piece] = set()
    for at, token in enumerate(segment.units):
        if not token.accelerator:
            continue
        marker, letter = token.accelerator[:-1], token.accelerator[-1].lower()
        near = [one for one in pieces[max(at - 50, 0) : at + 50] if one not in marked]
        words = [one for one in near if one.kind is kinds.WORD and one.plain[0].isalpha()]
        words = [one for one in words if "&" not in one.plain]
        own = [one for one in words if one.source == at] or words
        is_suffixed = any(
            one.kind is kinds.UNSPACED or "가" <= one.plain[0] <= "힣" for one in near
        )
        if is_suffixed or not own:
            end = len(pieces) - (len(pieces) > 1 and pieces[-1].kind is kinds.MARK)
            pieces.insert(end, Piece(kinds.ACCELERATOR_SUFFIX, f"({marker}{letter.upper()})"))
            continue
        piece = next((one for one in own if letter in one.plain.lower()), own[-1])
        where = next((n for n, one in enumerate(piece.plain) if one.lower() == letter), 0)
        piece.plain = piece.plain[:where] + marker + piece.plain[where:]
        marked.add(piece)


def _starts_with_capital(segment: Segment, source: Language, target: Language) -> bool:
    """A translation starts in the case that its source does, where that has one."""
    at, context = next(contexts(segment.units), (0, ""))
    word = segment.units[at].plain
    if context == LINE_START and word[0].isupper():
        return True
    if context == LINE_START and word.islower() and not source.truecaser.is_lower_cased:
        return False
    return segment.units[-1].plain in FULL_STOPS or target.truecaser.takes_capital(LINE_START)


def _capitalize_pairs(pieces: Sequence[Piece], segment: Segment, target: Language) -> None:
    """A quoted label or a link keeps the capital that it starts with."""
    pairs, spans = list(segment.pairs), []
    for pair in pairs:
        pairs += pair.children
        first = segment.units[pair.begin] if 0 < pair.begin < pair.end else None
        if first and first.kind.role is Role.WORD and first.plain != segment.words[pair.begin]:
            spans.append(range(pair.begin, pair.end))
    owners = {at: span for span in spans for at in span}
    seen = set()
    for at, piece in enumerate(pieces if spans else ()):
        if (span := owners.get(piece.source)) and span not in seen:
            seen.add(span)
            while at and not pieces[at].before and pieces[at - 1].source < 0:
                at -= 1
            _capitalize(pieces[at], target)


def _capitalize(piece: Piece, language: Language) -> None:
    """Not `iPhone`, nor `file.txt`."""
    word = piece.plain
    letters = word.rstrip(".").replace("-", "").replace("'", "").replace("’", "")
    first_part = word.partition("-")[0]
    is_plain = word[0].isalpha() and letters.isalpha() and first_part[1:] == first_part[1:].lower()
    if piece.kind is kinds.WORD and is_plain:
        piece.plain = language.letters.capitalized(word)
