"""What one snapshot of a model knows about words and phrases."""

from collections.abc import Sequence

from hiero._native import Grammar
from hiero.learning.finding import ExampleFinder
from hiero.learning.memory import Memory
from hiero.search.examples import learned_terms
from hiero.search.sentence import Sentence
from hiero.store.project.lessons import Sample
from hiero.store.store import Store

Words = tuple[str, ...]
_TRANSLATIONS = 8
_STYLE_SAMPLE = Sample(40, 0, 40)
_RARE_SHARE = 2e-4
"""A rare word is in at most this share of the pairs."""


class Evidence:
    def __init__(
        self, stores: Sequence[Store], memory: Memory, examples: ExampleFinder, grammar: Grammar
    ) -> None:
        """`stores` are the project's, and then its base's if that is another."""
        self._stores, self._store, self._grammar = stores, stores[-1], grammar
        self._memory, self._examples = memory, examples
        self._uncounted = [
            one for one in stores if one is not self._store or one.settings.origin != "trained"
        ]
        """The stores whose lessons are not in the grammar's counts."""

    @property
    def rare(self) -> float:
        """The highest count of a rare word. In a small corpus, only an unknown word is rare."""
        return _RARE_SHARE * self._store.state.pairs

    def source_counts(self, words: Sequence[str]) -> list[float]:
        ids = self._store.source_ids(words)
        counts = self._counts(ids, self._grammar.word_counts(ids, [])[0])
        most = int(self.rare) + 1
        return [
            count + sum(one.lessons.count(word, most) for one in self._uncounted if count < most)
            for word, count in zip(words, counts, strict=True)
        ]

    def target_counts(self, words: Sequence[str]) -> list[float]:
        ids = self._store.target_ids(words)
        return self._counts(ids, self._grammar.word_counts([], ids)[1])

    def translation(self, phrase: Sequence[str], least_share: float = 0.0) -> Words:
        """A phrase's commonest translation, or nothing if it has none with that share of them."""
        ids = self._store.source_ids(phrase)
        found = self._grammar.translations(ids, 1) if all(ids) else []
        if not found and len(phrase) == 1:
            return self._linked_in_lesson(phrase[0])
        return tuple(found[0][0]) if found and found[0][1] >= least_share else ()

    def translations(self, word: str) -> list[tuple[list[str], float]]:
        """A source word's commonest translations, with their probabilities."""
        ids = self._store.source_ids([word])
        return self._grammar.translations(ids, _TRANSLATIONS) if all(ids) else []

    def probabilities(self, word: str, targets: Sequence[str]) -> list[float]:
        """The lexicon's probability of each target word, given a source word."""
        [source], ids = self._store.source_ids([word]), self._store.target_ids(targets)
        pairs = memoryview(self._grammar.word_pairs([source], ids)).cast("f")[::2]
        return [value if source and one else 0.0 for one, value in zip(ids, pairs, strict=True)]

    def target_words(self, prefix: str, longest: int) -> list[str]:
        """The base's target words with this prefix, and with at most `longest` characters."""
        return self._store.targets.starting_with(prefix, longest)

    def own_targets(self, word: str) -> list[Words]:
        """The targets of a separate project's latest pairs that have this source word."""
        lists = (store.lessons.latest([word], sample=_STYLE_SAMPLE) for store in self._stores[:-1])
        return [lesson.target for lessons in lists for lesson in lessons]

    def lesson_words(self, phrase: Words) -> set[str]:
        """The target words of the latest lessons that have any of these source words."""
        lessons = (one for store in self._uncounted for one in store.lessons.latest(phrase))
        return {word for lesson in lessons for word in lesson.target}

    def taught_line(self, line: str) -> str | None:
        taught = self._memory.taught_line(line)
        return taught.reply if taught else None

    def lesson_target(self, phrase: Words) -> Words:
        """The whole target of the latest lesson whose source has this phrase, if there is one."""
        lessons = (one for store in self._stores for one in store.lessons.latest(phrase))
        return next((one.target for one in lessons if has_phrase(one.source, phrase)), ())

    def has_learned_term(self, words: Words) -> bool:
        """Whether a lesson has set the translation of any of these words."""
        return bool(learned_terms(Sentence(words), self._examples.terms(words)))

    def _linked_in_lesson(self, word: str) -> Words:
        """The word's translation in the latest lesson that has it, if the grammar lacks that."""
        for store in self._uncounted:
            for _, source, target, links, _ in store.lessons.latest([word], sample=Sample(1, 0, 1)):
                return tuple(target[j] for j in sorted({j for i, j in links if source[i] == word}))
        return ()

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
