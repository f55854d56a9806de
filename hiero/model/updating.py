"""Adds sentence pairs to a grammar and takes them out. Each call changes all pairs or none."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from hiero import _native
from hiero.batches import batches
from hiero.corpus.inputs import TextPair
from hiero.corpus.links import parse_links
from hiero.errors import InputError, UnknownPairError
from hiero.grammar.extraction.registry import extractor_for
from hiero.model.base import Base
from hiero.model.counting import add_subtrees, add_to_corpus, add_words
from hiero.model.project import Project
from hiero.model.removal import Remover
from hiero.pairs import MAX_PAIR_WORDS, AlignedPair, Links, with_fixed_links
from hiero.resources import Progress, ignore_progress
from hiero.store.store import Store
from hiero.store.tiering import merge_since, write_tier
from hiero.syntax.penn import format_tree
from hiero.text.sizes import is_far_too_long

MAX_WEIGHT = 100_000
"""Low enough that counts, which are 64-bit integers, cannot overflow in practice."""
_WORDS_A_BATCH = 10_000


@dataclass
class UpdateSummary:
    pairs: int = 0
    empty: int = 0
    """The number of pairs skipped for an empty side."""
    long: int = 0
    """The number of pairs skipped for a side of over `MAX_PAIR_WORDS` words."""
    untranslated: int = 0
    """The number of pairs skipped because their target only repeats their source."""

    def skip_untranslated(self) -> None:
        """Notes that the pair that was last found usable was skipped after all."""
        self.pairs -= 1
        self.untranslated += 1


def add_pairs(
    project: Project,
    pairs: Iterable[TextPair],
    weight: int = 1,
    progress: Progress = ignore_progress,
) -> UpdateSummary:
    check_weight(weight)
    summary = UpdateSummary()
    base = project.base

    def aligned() -> Iterator[AlignedPair]:
        for text, pair in usable_pairs(base, pairs, summary, progress):
            if is_untranslated(base, text):
                summary.skip_untranslated()
            else:
                yield _aligned(base, text, pair, weight)

    with _counting(base).writing():
        count_pairs(base, aligned(), 1)
    return summary


def remove_pairs(
    project: Project, pairs: Iterable[TextPair], progress: Progress = ignore_progress
) -> UpdateSummary:
    """Takes out the latest copy of each pair, whatever weight that copy was added with."""
    summary = UpdateSummary()
    store = _counting(project.base)

    def taken(remover: Remover) -> Iterator[AlignedPair]:
        for text, pair in usable_pairs(project.base, pairs, summary, progress):
            try:
                if stored := remover.take_latest(text, pair):
                    yield stored
            except UnknownPairError:
                if not is_untranslated(project.base, text):  # Adding would have skipped it too.
                    raise
                summary.skip_untranslated()

    with store.writing():
        count_pairs(project.base, taken(Remover(project)), -1)
    return summary


def is_untranslated(base: Base, text: TextPair) -> bool:
    return base.frontend.is_untranslated(text.source, text.targets[0])


def _counting(base: Base) -> Store:
    """The base's store, if its rules have counts that can be updated."""
    if base.settings.origin != "trained":
        kind = "an imported" if base.settings.is_imported else "a shrunk"
        raise InputError(
            f"{base.folder.path}: {kind} model has no counts to update; "
            "it still takes lessons (`--learn`), a glossary, bans and tuning"
        )
    return base.store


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


def _aligned(base: Base, text: TextPair, pair: AlignedPair, weight: int) -> AlignedPair:
    found = pair.alignments or with_atoms_linked(
        base, text, base.aligner.align(pair.source, pair.target)
    )
    return replace(pair, alignments=found, weight=weight)


def count_pairs(base: Base, pairs: Iterable[AlignedPair], sign: int) -> None:
    """Adds the pairs' rules, or subtracts them if `sign` is -1, by writing tiers.

    Added pairs also join the corpus. The caller takes removed pairs out of it.
    """
    store = base.store
    extractor = extractor_for(store.settings)
    before, written = max((tier.id for tier in store.tiers.all()), default=0), 0
    for batch in batches(pairs, _WORDS_A_BATCH, lambda pair: len(pair.source) + len(pair.target)):
        ids, changes = add_words(store, batch), _native.Changes()
        for pair in batch:
            extractor.count_pair(changes, pair, ids, sign)
        with base.decoding() as decoder:
            gained = write_tier(store, decoder.grammar, changes, len(batch))
        store.state_row.add(rules=gained, pairs=sign * len(batch), changed_pairs=len(batch))
        if sign > 0:
            add_to_corpus(store, batch, ids)
        else:
            add_subtrees(store, batch, sign)
        written += 1
    if written > 1:
        merge_since(store, before)
        store.state_row.add()
