"""How a model translated a lesson's words before the lesson was taught."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from hiero._native import Grammar
from hiero.store.store import Store

_TRANSLATIONS = 32
"""How many of a word's commonest translations are read."""
FEWEST_PAIRS = 1000
"""Word frequencies assume at least this many pairs, or a word seen twice would seem common."""


class KnownWords:
    """Caches its look-ups, so it is valid only while `grammar` reads one snapshot of the store."""

    def __init__(self, store: Store, grammar: Grammar) -> None:
        self._store = store
        self._grammar = grammar
        self._translations = cache(self._look_up)
        self.is_capitalised = cache(self._is_capitalised)
        self.usual = cache(self._shares)

    def _is_capitalised(self, word: str) -> bool:
        """Whether most of a source word's translations have a capital."""
        found = self._translations(word)
        return sum(share for words, share in found if any(w[0].isupper() for w in words)) > 0.5

    def main_words(self, word: str) -> dict[str, float]:
        """For each case-folded target word, the share of translations whose longest word it is."""
        shares: dict[str, float] = {}
        for words, share in self._translations(word):
            main = max(words, key=len, default="").casefold()
            shares[main] = shares.get(main, 0.0) + share
        return shares

    def inverse_probability(self, word: str) -> float:
        """p(word | its commonest translation), or 1 for an imported model, which has no counts."""
        if self._store.settings.is_imported:
            return 1.0
        words, _ = max(self._translations(word), key=lambda found: (found[1], found[0]))
        ids = self._store.source_ids([word]), self._store.target_ids([max(words, key=len)])
        return float(np.frombuffer(self._grammar.word_pairs(*ids), np.float32)[1])

    def _shares(self, word: str) -> dict[str, float]:
        """For each case-folded target word, the share of a word's translations that have it."""
        shares: dict[str, float] = {}
        for words, share in self._translations(word):
            for one in set(map(str.casefold, words)):
                shares[one] = shares.get(one, 0.0) + share
        return shares

    def _look_up(self, word: str) -> list[tuple[list[str], float]]:
        """A source word's commonest translations, with shares that sum to 1."""
        ids = self._store.source_ids([word])
        found = self._grammar.translations(ids, _TRANSLATIONS) if all(ids) else []
        total = sum(share for _, share in found)
        return [(words, share / total) for words, share in found]

    def likeliest(self, source: Sequence[str], target: Sequence[str]) -> list[float]:
        """For each source word, the highest probability that it gives any of the target words."""
        ids = self._store.source_ids(source), list(filter(None, self._store.target_ids(target)))
        pairs = np.frombuffer(self._grammar.word_pairs(*ids), np.float32)
        best = pairs.reshape(len(source), len(ids[1]), 2)[..., 0].max(axis=1, initial=0)
        return [
            float(probability) if word else 0.0
            for word, probability in zip(ids[0], best, strict=True)
        ]

    def frequencies(
        self, source: Sequence[str], target: Sequence[str]
    ) -> tuple[list[float], list[float]]:
        """Each source and target word's count per stored pair. An imported model gives zeros."""
        store = self._store
        counts = self._grammar.word_counts(store.source_ids(source), store.target_ids(target))
        pairs = max(store.state.pairs, FEWEST_PAIRS)
        return [count / pairs for count in counts[0]], [count / pairs for count in counts[1]]
