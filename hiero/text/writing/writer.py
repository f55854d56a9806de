"""Writes one sentence."""

from collections.abc import Collection, Mapping, Sequence

from hiero.text import kinds
from hiero.text.kinds import Role
from hiero.text.language import Language
from hiero.text.segments import Segment
from hiero.text.tokens import Token
from hiero.text.writing.capitals import place_accelerators, restore_case
from hiero.text.writing.compounding import write_compounds
from hiero.text.writing.edges import end_as_source, start_as_source
from hiero.text.writing.enclosing import enclose, keep_own_quotes
from hiero.text.writing.pieces import Piece, read_pieces
from hiero.text.writing.spaces import spaces, tidy_hyphens


def write(
    segment: Segment,
    words: Sequence[str],
    sources: Sequence[int],
    given: Collection[int],
    branches: Mapping[Token, str],
    source: Language,
    target: Language,
) -> str:
    """`sources` has the unit that each word translates, or -1. Terms translated the `given` ones.

    The text has the segment's pairs and atoms, whatever the words are.
    """
    pieces = read_pieces(segment, words, sources, given, branches, target)
    closers: list[Piece] = []
    if target.has_quotes and not source.has_quotes and not segment.pairs:
        pieces, closers = keep_own_quotes(pieces)
    else:
        pieces = enclose(pieces, segment.pairs, target)
    _keep_turns(pieces, segment)
    pieces = end_as_source(start_as_source(pieces, segment), segment, source, target)
    pieces = tidy_hyphens(pieces + closers, segment)
    if all(piece.kind is kinds.MARK and not piece.is_fixed for piece in pieces):
        return segment.text
    pieces = write_compounds(pieces, segment, target)
    restore_case(pieces, segment, source, target)
    place_accelerators(pieces, segment)
    return "".join(
        f"{space}{piece.before}{piece.plain}{piece.after}"
        for space, piece in zip(spaces(pieces, segment, source, target), pieces, strict=True)
    )


def _keep_turns(pieces: Sequence[Piece], segment: Segment) -> None:
    """Only the source's order gives each placeholder an argument of its type."""
    in_turn = set(segment.in_turn)
    atoms = [one for one in pieces if one.source in in_turn and one.kind.role is Role.ATOM]
    ordered = sorted(((one.source, one.kind, one.plain) for one in atoms), key=lambda one: one[0])
    for piece, atom in zip(atoms, ordered, strict=True):
        piece.source, piece.kind, piece.plain = atom
