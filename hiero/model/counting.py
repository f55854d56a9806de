"""What a store records of sentence pairs besides their rules: words, the corpus and subtrees."""

from collections import Counter
from collections.abc import Iterable, Sequence

from hiero.grammar.extraction import WordIds, source_symbols, tree_of
from hiero.pairs import AlignedPair
from hiero.store.store import Store
from hiero.syntax.subtrees import count_subtrees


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
    """Counts subtree orders from each pair's first alignment only, so that counts stay whole."""
    if store.settings.reordering != "subtree":
        return
    counts: Counter[tuple[str, bool]] = Counter()
    for pair in pairs:
        for sample in count_subtrees(tree_of(pair), pair.alignments[0]):
            counts[sample] += sign * pair.weight
    store.subtrees.add(counts)


def _words(store: Store, pairs: Sequence[AlignedPair]) -> tuple[Iterable[str], Iterable[str]]:
    return (
        (word for pair in pairs for word in source_symbols(pair, store.settings)),
        (word for pair in pairs for word in pair.target),
    )
