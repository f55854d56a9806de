"""Rough word translations, from which words share sentence pairs. It needs no alignment."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import chain
from sys import intern

_MAX_WORDS = 1_500_000
"""Once this many words have been added, callers add no more pairs, which bounds memory."""
_STEM_LETTERS = 4
_MAX_OCCURRENCES = 60
_TRANSLATIONS = 3
_MIN_SHARE = 0.08
_MIN_LIFT = 4
"""A translation is at least this many times likelier beside its word than in any pair."""


def stem(word: str) -> str:
    return word[:_STEM_LETTERS].lower()


class Cooccurrence:
    """Counts how often the words of one side share a pair with the stems of the other."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        """How many pairs have each word."""
        self._stem_counts: Counter[str] = Counter()
        self._occurrences: defaultdict[str, list[tuple[str, ...]]] = defaultdict(list)
        self._translations: dict[str, tuple[str, ...]] = {}
        self._pairs = self._size = 0

    @property
    def is_full(self) -> bool:
        return self._size >= _MAX_WORDS

    def add(self, words: Iterable[str], other_words: Iterable[str]) -> None:
        own = dict.fromkeys(words)
        stems = tuple(dict.fromkeys(intern(stem(word)) for word in other_words))
        self._pairs += 1
        self._size += len(own) + len(stems)
        self._stem_counts.update(stems)
        for word in own:
            self.counts[word] += 1
            if self.counts[word] <= _MAX_OCCURRENCES:
                self._occurrences[word].append(stems)

    def occurrences(self, word: str) -> list[tuple[str, ...]]:
        """The other side's stems, in each of the first pairs that have the word."""
        return self._occurrences.get(word, [])

    def translations(self, word: str) -> tuple[str, ...]:
        """The few stems whose likelihood the word raises most, best first."""
        if word not in self._translations:
            occurrences = self.occurrences(word)
            scores = {}
            for other, together in Counter(chain.from_iterable(occurrences)).items():
                share = together / len(occurrences)
                lift = share * self._pairs / self._stem_counts[other]
                if share >= _MIN_SHARE and lift >= _MIN_LIFT:
                    scores[other] = share * math.log(lift)
            best = sorted(scores, key=scores.__getitem__, reverse=True)
            self._translations[word] = tuple(best[:_TRANSLATIONS])
        return self._translations[word]
