"""Finds the stored pairs and lessons that a sentence's search may draw on."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from hiero.learning.lexicon import FEWEST_PAIRS
from hiero.pairs import AlignedPair
from hiero.search.examples import Example, Words
from hiero.store.store import Store

_COMPARED = 8
"""How many of the index's best candidates are read and compared with the sentence."""
_COMMON = 0.01
"""Sharing a word that is in more than this share of the pairs does not make a lesson relevant."""
_MATCHES = 4
"""The most near matches for one sentence."""
_LEAST_SIMILARITY = 0.3


class ExampleFinder:
    """The `Examples` of a store, read from the snapshot that the store has open."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def matches(self, words: Sequence[str]) -> list[Example]:
        store = self._store
        candidates = store.matches.candidates(words)[:_COMPARED]
        pairs = filter(None, (store.corpus.with_digest(digest) for digest in candidates))
        found = (self._example(words, pair, is_lesson=False) for pair in pairs)
        near = [example for example in found if example.similarity >= _LEAST_SIMILARITY]
        return sorted(near, key=lambda example: -example.similarity)[:_MATCHES]

    def lessons(self, words: Sequence[str], counts: Sequence[float]) -> list[Example]:
        most = _COMMON * max(self._store.state.pairs, FEWEST_PAIRS)
        common = {word for word, count in zip(words, counts, strict=True) if count > most}
        latest = self._store.lessons.latest(words, common)
        return [self._example(words, pair, is_lesson=True) for pair in latest]

    def terms(self, words: Sequence[str]) -> Mapping[Words, Words]:
        return self._store.lessons.terms(words)

    def nearest(self, words: Sequence[str]) -> Example | None:
        """The most similar lesson or stored pair. The latest lesson wins a tie."""
        found = (*self.lessons(words, [0] * len(words)), *self.matches(words))
        near = (example for example in found if example.similarity >= _LEAST_SIMILARITY)
        return max(near, key=lambda example: example.similarity, default=None)

    def _example(self, words: Sequence[str], pair: AlignedPair, *, is_lesson: bool) -> Example:
        similarity = self._levenshtein.normalized_similarity(words, pair.source)
        return Example(pair.source, pair.target, pair.alignments[0], similarity, is_lesson)

    @cached_property
    def _levenshtein(self) -> Any:
        from rapidfuzz.distance import Levenshtein

        return Levenshtein
