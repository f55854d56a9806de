"""What a store records of sentence pairs besides their rules: words, the corpus and subtrees."""

from collections import Counter
from collections.abc import Iterable, Sequence

from hiero.grammar.extraction.registry import extractor_for
from hiero.grammar.symbols import WordIds
from hiero.pairs import AlignedPair
from hiero.store.store import Store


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
