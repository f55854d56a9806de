"""What one snapshot of a model knows about words and phrases."""

from collections.abc import Sequence

from hiero._native import Grammar
from hiero.search.examples import learned_terms
from hiero.search.sentence import Sentence
from hiero.store.store import Store

Words = tuple[str, ...]
_RARE_SHARE = 2e-4
"""A rare word is in at most this share of the pairs."""


class Evidence:
    def __init__(self, store: Store, grammar: Grammar) -> None:
        self._store, self._grammar = store, grammar

    @property
    def rare(self) -> float:
        """The highest count of a rare word. In a small corpus, only an unknown word is rare."""
        return _RARE_SHARE * self._store.state.pairs

    def source_counts(self, words: Sequence[str]) -> list[float]:
        ids = self._store.source_ids(words)
        return self._counts(ids, self._grammar.word_counts(ids, [])[0])

    def target_counts(self, words: Sequence[str]) -> list[float]:
        ids = self._store.target_ids(words)
        return self._counts(ids, self._grammar.word_counts([], ids)[1])

    def translation(self, phrase: Sequence[str], least_share: float = 0.0) -> Words:
        """A phrase's commonest translation, or nothing if it has none with that share of them."""
        ids = self._store.source_ids(phrase)
        found = self._grammar.translations(ids, 1) if all(ids) else []
        return tuple(found[0][0]) if found and found[0][1] >= least_share else ()

    def taught_line(self, line: str) -> str | None:
        return self._store.controls.taught_line(line)

    def lesson_target(self, phrase: Words) -> Words:
        """The whole target of the latest lesson whose source has this phrase, if there is one."""
        lessons = self._store.lessons.latest(phrase)
        return next((one.target for one in lessons if has_phrase(one.source, phrase)), ())

    def has_learned_term(self, words: Words) -> bool:
        """Whether a lesson has set the translation of any of these words."""
        return bool(learned_terms(Sentence(words), self._store.lessons.terms(words)))

    def _counts(self, ids: Sequence[int], counts: Sequence[float]) -> list[float]:
        """An imported model has no counts, so each word that it knows counts as a common one."""
        is_imported = self._store.settings.is_imported
        return [
            (self.rare + 1 if is_imported else count) if word else 0
            for word, count in zip(ids, counts, strict=True)
        ]


def has_phrase(words: Sequence[str], phrase: Sequence[str]) -> bool:
    """Whether `words` have `phrase`, in any case."""
    return f" {' '.join(phrase)} ".casefold() in f" {' '.join(words)} ".casefold()
