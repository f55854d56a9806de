"""Writes one sentence."""

from collections.abc import Collection, Mapping, Sequence

from hiero.text.conventions.language import Language
from hiero.text.structure.segments import Segment
from hiero.text.tokens import kinds
from hiero.text.tokens.kinds import Role
from hiero.text.tokens.token import Token
from hiero.text.writing.capitals import place_accelerators, restore_case
from hiero.text.writing.compounding import write_compounds
from hiero.text.writing.edges import end_as_source, start_as_source
from hiero.text.writing.enclosing import enclose, keep_own_quotes
from hiero.text.writing.output import OutputToken, output_tokens
from hiero.text.writing.spaces import spaces, tidy_hyphens


def write(
    segment: Segment,
    words: Sequence[str],
    sources: Sequence[int],
    term_positions: Collection[int],
    branches: Mapping[Token, str],
    source: Language,
    target: Language,
) -> str:
    """`sources` has the unit that each word translates, or -1. Terms translated the `given` ones.

    The text has the segment's pairs and atoms, whatever the words are.
    """
    outputs = output_tokens(segment, words, sources, term_positions, branches, target)
    closers: list[OutputToken] = []
    if target.has_quotes and not source.has_quotes and not segment.pairs:
        outputs, closers = keep_own_quotes(outputs)
    else:
        outputs = enclose(outputs, segment.pairs, target)
    _restore_atom_order(outputs, segment)
    outputs = end_as_source(start_as_source(outputs, segment), segment, source, target)
    outputs = tidy_hyphens(outputs + closers, segment)
    if all(output.kind is kinds.PUNCTUATION and not output.is_fixed for output in outputs):
        return segment.text
    outputs = write_compounds(outputs, segment, target)
    restore_case(outputs, segment, source, target)
    place_accelerators(outputs, segment)
    return "".join(
        f"{space}{output.before}{output.plain}{output.after}"
        for space, output in zip(spaces(outputs, segment, source, target), outputs, strict=True)
    )


def _restore_atom_order(outputs: Sequence[OutputToken], segment: Segment) -> None:
    """Only the source's order gives each placeholder an argument of its type."""
    ordered_atoms = set(segment.ordered_atoms)
    atoms = [one for one in outputs if one.source in ordered_atoms and one.kind.role is Role.ATOM]
    ordered = sorted(((one.source, one.kind, one.plain) for one in atoms), key=lambda one: one[0])
    for output, atom in zip(atoms, ordered, strict=True):
        output.source, output.kind, output.plain = atom
