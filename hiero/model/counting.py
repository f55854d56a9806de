"""What a store records of sentence pairs: their words, rules and subtrees, and the corpus."""

from collections import Counter
from collections.abc import Iterable, Sequence

from hiero import _native
from hiero.batches import batches
from hiero.grammar.extraction.registry import extractor_for
from hiero.grammar.symbols import WordIds
from hiero.model.base import Base
from hiero.pairs import AlignedPair
from hiero.store.store import Store
from hiero.store.tiering import merge_since, write_tier


def add_words(store: Store, pairs: Sequence[AlignedPair]) -> WordIds:
    """Gives ids to the pairs' new words, and returns the ids of all their words."""
    source, target = _words(store, pairs)
    return WordIds(store.sources.add(source), store.targets.add(target))


def known_words(store: Store, pairs: Sequence[AlignedPair]) -> WordIds:
    """The ids of the words of stored pairs, all of which must have ids already."""
    source, target = _words(store, pairs)
    return WordIds(store.sources.known(source), store.targets.known(target))


def add_to_corpus(store: Store, pairs: Sequence[AlignedPair], ids: WordIds) -> None:
    store.corpus.add(pairs, ids.source, ids.target)
    store.matches.add(pairs)
    add_subtrees(store, pairs, 1)


def add_subtrees(store: Store, pairs: Iterable[AlignedPair], sign: int) -> None:
    """Adds the pairs' counts for subtree reordering, or with a `sign` of -1 subtracts them."""
    if store.settings.reordering != "subtree":
        return
    counts: Counter[tuple[str, bool]] = Counter()
    extractor = extractor_for(store.settings)
    for pair in pairs:
        for sample, count in extractor.subtree_counts(pair).items():
            counts[sample] += sign * count
    store.subtrees.add(counts)


def _words(store: Store, pairs: Sequence[AlignedPair]) -> tuple[Iterable[str], Iterable[str]]:
    extractor = extractor_for(store.settings)
    return (
        (word for pair in pairs for word in extractor.source_symbols(pair)),
        (word for pair in pairs for word in pair.target),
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
