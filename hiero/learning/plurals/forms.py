"""All that one snapshot of a model knows of plural forms."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from hiero.corpus.plurals import PluralRule, plural_rule
from hiero.learning.plurals.entries import stored_forms, whole_entries
from hiero.learning.plurals.inflecting import Inflector
from hiero.learning.plurals.paradigms import learn_paradigms
from hiero.store.project.lessons import Sample
from hiero.store.store import Store
from hiero.text.raw import RawText
from hiero.text.sorted_table import SortedTable

_LESSONS = Sample(24, 12, 120)


@dataclass(frozen=True)
class PluralForms:
    stores: Sequence[Store]
    """The project's, and then its base's if that is another."""
    table: SortedTable
    raw: RawText

    @property
    def rule(self) -> PluralRule:
        return plural_rule(self.raw.target.code)

    def trained(self, source: str) -> Iterator[tuple[str, str]]:
        """The context and the target of each form of the training corpus that is still in it."""
        store, tokenizer = self.stores[-1], self.raw.tokenizer
        for context, target in stored_forms(self.table, source):
            words = tokenizer.source_words(source), tokenizer.target_words(target)
            if store.settings.origin != "trained" or any(store.corpus.copies(*words)):
                yield context, target

    def inflector(
        self, source: Sequence[str], word_counts: Callable[[Sequence[str]], Sequence[float]]
    ) -> Inflector:
        """The lessons that share words with `source` outrank the training corpus."""
        numbered = (
            (store, number)
            for store in self.stores
            for number in sorted(
                one.number for one in store.lessons.latest(source, sample=_LESSONS)
            )
        )
        entries = (store.history.entry(number) for store, number in numbered)
        forms = ((entry.context, entry.target) for entry in entries if entry)
        taught = learn_paradigms(whole_entries(forms, self.raw), self.rule.ordinary)
        return Inflector(
            lambda key: [*taught.get(key, ()), *self.table.get(key)],
            word_counts,
            self.rule.ordinary,
        )
