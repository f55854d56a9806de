"""Finds the stored pairs and lessons that a sentence's search may draw on."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from hiero.learning.lexicon import FEWEST_PAIRS
from hiero.search.examples import Example, Words
from hiero.store.store import Store

_COMPARED = 8
"""How many of the index's best candidates are read and compared with the sentence."""
_COMMON = 0.02
"""Sharing a word that is in more than this share of the pairs does not make a lesson relevant."""
_MATCHES = 4
"""The most near matches for one sentence."""
_LEAST_SIMILARITY = 0.3


class ExampleFinder:
    """The `Examples` of a project, read from the snapshots that its stores have open."""

    def __init__(self, stores: Sequence[Store], left_out: Words = ()) -> None:
        """`stores` are the project's, and then its base's if that is another.

        The project's lessons with the source `left_out` are not found, so that it can be tuned on
        its own pairs.
        """
        self._stores, self._base = stores, stores[-1]
        self._left_out = left_out

    def matches(self, words: Sequence[str]) -> list[Example]:
        store = self._base
        candidates = store.matches.candidates(words)[:_COMPARED]
        pairs = filter(None, (store.corpus.with_digest(digest) for digest in candidates))
        similarity = self._levenshtein.normalized_similarity
        near = [
            Example(pair.source, pair.target, pair.alignments[0], likeness, is_lesson=False)
            for pair in pairs
            if (likeness := similarity(words, pair.source)) >= _LEAST_SIMILARITY
        ]
        return sorted(near, key=lambda example: -example.similarity)[:_MATCHES]

    def lessons(self, words: Sequence[str], counts: Sequence[float]) -> list[Example]:
        most = _COMMON * max(self._base.state.pairs, FEWEST_PAIRS)
        common = {word for word, count in zip(words, counts, strict=True) if count > most}
        # Training gave no usual case to a word that the base lacks, so its first letter may differ.
        unknown = (word for word, count in zip(words, counts, strict=True) if not count)
        recased = {other: word for word in unknown if (other := _recased(word)) not in words}
        similarity, found = self._levenshtein.normalized_similarity, []
        for layer, store in enumerate(self._stores):
            for lesson in store.lessons.latest(words, common, more_words=recased):
                if layer or lesson.source != self._left_out:
                    source = tuple(map(recased.get, lesson.source, lesson.source))
                    batch = 2 * lesson.batch + layer  # Two stores' batches must differ.
                    likeness = similarity(words, source)
                    found.append(
                        Example(source, lesson.target, lesson.links, likeness, True, batch)
                    )
        return found

    def terms(self, words: Sequence[str]) -> Mapping[Words, Words]:
        found: dict[Words, Words] = {}
        # A sentence that is left out may itself have set one of the project's terms.
        for store in reversed(self._stores[bool(self._left_out) :]):
            found |= store.lessons.terms(words)
        return {source: target for source, target in found.items() if target}

    def nearest(self, words: Sequence[str]) -> Example | None:
        """The most similar lesson or stored pair. The latest lesson wins a tie."""
        found = (*self.lessons(words, [1] * len(words)), *self.matches(words))
        near = (example for example in found if example.similarity >= _LEAST_SIMILARITY)
        return max(near, key=lambda example: example.similarity, default=None)

    @cached_property
    def _levenshtein(self) -> Any:
        from rapidfuzz.distance import Levenshtein

        return Levenshtein


def _recased(word: str) -> str:
    return word[0].swapcase() + word[1:] if word[1:].islower() else word
