"""Writes a compound's parts as one word or with a hyphen, and parts what cannot be a compound."""

from hiero.text import kinds
from hiero.text.compounds import Compounds
from hiero.text.kinds import Role
from hiero.text.language import Language
from hiero.text.segments import Segment
from hiero.text.writing.pieces import Piece


def write_compounds(pieces: list[Piece], segment: Segment, language: Language) -> list[Piece]:
    if language.compounds is None:
        return pieces
    writer = _Writer(segment, language, language.compounds)
    written: list[Piece] = []  # From the end, since a compound has its last part's case.
    for piece in reversed(pieces):
        if written[1:] and written[-1].kind is kinds.HYPHEN:
            written[-2:] = reversed(writer.across(piece, written[-1], written[-2]))
        elif written and writer.is_left_apart(piece, written[-1]):
            joint = Piece(kinds.HYPHEN, "-", is_joint=True)
            written[-1:] = reversed(writer.across(piece, joint, written[-1]))
        else:
            written.append(piece)
    return written[::-1]


class _Writer:
    def __init__(self, segment: Segment, language: Language, compounds: Compounds) -> None:
        self._segment, self._language, self._compounds = segment, language, compounds

    def across(self, left: Piece, joint: Piece, right: Piece) -> list[Piece]:
        units, compounds = self._segment.units, self._compounds
        is_own = joint.source >= 0 and units[joint.source].kind is kinds.HYPHEN
        if joint.before or joint.after or (is_own and not joint.is_joint):
            return [left, joint, right]
        if joint.is_joint and right.kind is not kinds.WORD:
            return [left, right]
        may_close = not (left.after or right.before) and self._may_close(left, right)
        closed = compounds.join(left.plain, right.plain) if may_close else ""
        if not joint.is_joint and compounds.knows(f"{left.plain}-{right.plain}"):
            return [left, joint, right]
        if not (closed and self._language.truecaser.knows(closed)):
            if not (self._may_start(left) and self._may_end(right)):
                return [left, right]
            if not closed or (not joint.is_joint and self._is_copy(left)):
                return [left, joint, right]
        right.plain, right.source = closed, right.source if right.source >= 0 else left.source
        right.before, right.is_spaced_before = left.before, left.is_spaced_before
        return [right]

    def is_left_apart(self, left: Piece, right: Piece) -> bool:
        """Where nouns have capitals, two that translate neighbours in order are a compound."""
        if not (0 <= left.source == right.source - 1 and self._is_noun(left)):
            return False
        units = self._segment.units[left.source : right.source + 1]
        return (
            not (left.after or right.before or units[1].space != " ")
            and all(one.kind is kinds.WORD and not one.is_shouted for one in units)
            and self._is_noun(right)
        )

    def _is_noun(self, piece: Piece) -> bool:
        word = piece.plain
        is_word = (
            self._compounds.has_capitals
            and word.istitle()
            and piece.kind is kinds.WORD
            and not piece.is_fixed
        )
        return is_word and (
            self._language.truecaser.forms(self._language.letters.lower(word))[:1] == (word,)
        )

    def _may_close(self, *parts: Piece) -> bool:
        """An atom, a term, a name or a word in capitals keeps its spelling, and so a hyphen."""
        units = self._segment.units
        is_shouted = {part.source >= 0 and units[part.source].is_shouted for part in parts}
        return len(is_shouted) == 1 and all(
            part.kind is kinds.WORD
            and not part.is_fixed
            and part.plain.isalpha()
            and part.plain[1:].islower()
            and not (self._is_copy(part) and not self._language.truecaser.knows(part.plain))
            for part in parts
        )

    def _may_start(self, piece: Piece) -> bool:
        if piece.kind.role is not Role.WORD or piece.is_fixed or self._is_copy(piece):
            return True
        return (
            self._compounds.may_start(piece.plain) and piece.plain not in self._language.open_words
        )

    def _may_end(self, piece: Piece) -> bool:
        if piece.kind.role is not Role.WORD or piece.is_fixed or self._is_copy(piece):
            return True
        return self._compounds.may_end(piece.plain) and piece.plain not in self._language.open_words

    def _is_copy(self, piece: Piece) -> bool:
        unit = self._segment.units[piece.source]
        return piece.source >= 0 and piece.plain.lower() == unit.plain.lower()
