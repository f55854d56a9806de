"""What a store records of sentence pairs: their words, rules and subtrees, and the corpus."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain

from hiero import _native
from hiero.batches import batches
from hiero.grammar.extraction.registry import extractor_for
from hiero.grammar.symbols import WordIds
from hiero.model.base import Base
from hiero.pairs import AlignedPair
from hiero.settings import ModelSettings
from hiero.store.store import Store
from hiero.store.tiering import merge_since, write_tier


def add_words(store: Store, pairs: Sequence[AlignedPair]) -> WordIds:
    """Gives ids to the pairs' new words, and returns the ids of all their words."""
    source, target = words_of(store.settings, pairs)
    return WordIds(store.sources.add(source), store.targets.add(target))


def known_words(store: Store, pairs: Sequence[AlignedPair]) -> WordIds:
    """The ids of the words of stored pairs, all of which must have ids already."""
    source, target = words_of(store.settings, pairs)
    return WordIds(store.sources.known(source), store.targets.known(target))


def add_to_corpus(store: Store, pairs: Sequence[AlignedPair], ids: WordIds) -> None:
    store.corpus.add(pairs, ids.source, ids.target)
    store.matches.add(pairs)
    add_subtrees(store, pairs, 1)


def add_subtrees(store: Store, pairs: Iterable[AlignedPair], sign: int) -> None:
    """Adds the pairs' counts for subtree reordering, or with a `sign` of -1 subtracts them."""
    counts = subtree_counts(store.settings, pairs)
    store.subtrees.add({sample: sign * count for sample, count in counts.items()})


def subtree_counts(
    settings: ModelSettings, pairs: Iterable[AlignedPair]
) -> Counter[tuple[str, bool]]:
    """What subtree reordering counts. A model that reorders otherwise counts nothing."""
    counts: Counter[tuple[str, bool]] = Counter()
    if settings.reordering == "subtree":
        for found in map(extractor_for(settings).subtree_counts, pairs):
            counts.update(found)
    return counts


def words_of(
    settings: ModelSettings, pairs: Sequence[AlignedPair]
) -> tuple[Iterable[str], Iterable[str]]:
    """Every symbol of the pairs that needs an id, on the source side and on the target side."""
    return (
        chain.from_iterable(map(extractor_for(settings).source_symbols, pairs)),
        chain.from_iterable(pair.target for pair in pairs),
    )


def count_pairs(base: Base, pairs: Iterable[AlignedPair], sign: int) -> None:
    """Adds the pairs' rules, or subtracts them if `sign` is -1, by writing tiers.

    Added pairs also join the corpus. The caller takes removed pairs out of it.
    """
    store = base.store
    extractor = extractor_for(store.settings)
    before, written = max((tier.id for tier in store.tiers.all()), default=0), 0
    words = base.scoring.plan.words_a_batch
    for batch in batches(pairs, words, lambda pair: len(pair.source) + len(pair.target)):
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
