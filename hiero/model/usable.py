"""Turns the pairs that a user gives into a model's words, and counts those that it must skip."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from hiero.corpus.inputs import TextPair
from hiero.corpus.links import parse_links
from hiero.errors import InputError
from hiero.model.base import Base
from hiero.pairs import MAX_PAIR_WORDS, AlignedPair, Links, with_fixed_links
from hiero.resources import Progress, ignore_progress
from hiero.syntax.penn import format_tree
from hiero.text.sizes import is_far_too_long

MAX_WEIGHT = 100_000
"""Low enough that counts, which are 64-bit integers, cannot overflow in practice."""


@dataclass
class UpdateSummary:
    pairs: int = 0
    empty: int = 0
    """The number of pairs skipped for an empty side."""
    long: int = 0
    """The number of pairs skipped for a side of over `MAX_PAIR_WORDS` words."""
    untranslated: int = 0
    """The number of pairs skipped because their target only repeats their source."""
    removed: int = 0
    """How many pairs a set lost, and `unchanged` how many it kept."""
    unchanged: int = 0
    change: int | None = None
    """The number in the log of a set's change, or None if there was nothing to change."""

    def skip_untranslated(self) -> None:
        """Notes that the pair that was last found usable was skipped after all."""
        self.pairs -= 1
        self.untranslated += 1


def is_untranslated(base: Base, text: TextPair) -> bool:
    return base.frontend.is_untranslated(text.source, text.targets[0])


def check_weight(weight: int) -> None:
    if not (isinstance(weight, int) and 1 <= weight <= MAX_WEIGHT):
        raise InputError(f"the weight must be a whole number from 1 to {MAX_WEIGHT:,}")


def usable_pairs(
    base: Base, pairs: Iterable[TextPair], summary: UpdateSummary, progress: Progress
) -> Iterator[tuple[TextPair, AlignedPair]]:
    """Each pair that training would not skip, as it was given and as words with any given links."""
    frontend = base.frontend
    for text in pairs:
        if is_far_too_long(text.source) or is_far_too_long(text.targets[0]):
            summary.long += 1
            continue
        try:
            source, target = frontend.source(text.source), frontend.target(text.targets[0])
            lengths = len(source.words), len(target)
            if not min(lengths):
                summary.empty += 1
            elif max(lengths) > MAX_PAIR_WORDS:
                summary.long += 1
            else:
                summary.pairs += 1
                progress("Updating", summary.pairs, 0)
                links = tuple(parse_links(alignment, *lengths) for alignment in text.alignments)
                tree = format_tree(source.tree) if source.tree else None
                yield text, AlignedPair(source.words, target, links, tree)
        except InputError as error:
            raise InputError(_located(text.where, str(error))) from None


def _located(where: str, message: str) -> str:
    return f"{where}: {message}" if where else message


def with_atoms_linked(base: Base, text: TextPair, alignments: Iterable[Links]) -> tuple[Links, ...]:
    """Corrects an aligner's links, so that each atom is linked to its own copy."""
    fixed_links = base.frontend.pair(text.source, text.targets[0])[2] if base.frontend.raw else ()
    return tuple(with_fixed_links(links, fixed_links) for links in alignments)


def aligned(base: Base, text: TextPair, pair: AlignedPair) -> AlignedPair:
    """The pair with the aligner's links, unless it has links already."""
    found = pair.alignments or with_atoms_linked(
        base, text, base.aligner.align(pair.source, pair.target)
    )
    return replace(pair, alignments=found)


def as_words(base: Base, text: TextPair, weight: int = 1) -> AlignedPair:
    """One pair, which is refused where one of many would be skipped."""
    base.require_room_to_scan(text.source, text.targets[0])
    for _, pair in usable_pairs(base, [text], UpdateSummary(), ignore_progress):
        return replace(pair, weight=weight)
    raise InputError(f"each side of a pair must have from 1 to {MAX_PAIR_WORDS} words")
