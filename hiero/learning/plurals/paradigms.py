"""Learns from whole plural entries how the words around a number change with its category.

The result is a table of words, which `SortedTable` can hold. Its keys are:

- `a:WORD`: the forms of a word that stands after a number, which it agrees with;
- `e:WORD`: the forms of a word that stands elsewhere, such as a verb's;
- `p:WORD`: a word such as a preposition, after which a number's noun has only one plural;
- `endings`: the commonest sets of endings, for the words that no entry has.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, Self

from rapidfuzz.distance import Prefix

from hiero.learning.plurals.counting import may_be_number
from hiero.text.morphology.inflection import LONGEST_ENDING, SHORTEST_STEM
from hiero.text.tokens.token import Token

LONGEST_PHRASE = 4
"""The most words after a number that agree with it."""
_MOST_ENDINGS = 60

_Forms = tuple[tuple[str, str], ...]


class Paradigm(NamedTuple):
    forms: Mapping[str, str]
    """A word, or an ending, for each category."""
    seen: int
    goes_on: bool
    """Whether the next word usually agrees too, as it does after an adjective."""

    def spelled(self) -> str:
        forms = (f"{category}={form}" for category, form in self.forms.items())
        return ",".join((str(self.seen), str(int(self.goes_on)), *forms))

    @classmethod
    def parse(cls, text: str) -> Self:
        count, goes_on, *forms = text.split(",")
        return cls(dict(form.split("=") for form in forms), int(count), goes_on == "1")


class _Observations:
    def __init__(self, ordinary: str) -> None:
        self._ordinary = ordinary
        self._forms: defaultdict[str, Counter[_Forms]] = defaultdict(Counter)
        self._goes_on: Counter[_Forms] = Counter()
        self._has_one_plural: defaultdict[str, list[bool]] = defaultdict(list)

    def add(self, entry: Mapping[str, Sequence[Token]]) -> None:
        """Takes the tokens of each form. Only the forms of one length can be compared."""
        tokens = entry.get(self._ordinary, ())
        entry = {name: form for name, form in entry.items() if len(form) == len(tokens)}
        if len(entry) < 3:
            return
        columns = [
            tuple((name, form[at].plain.lower()) for name, form in entry.items())
            for at in range(len(tokens))
        ]
        phrase = self._add_phrase(columns, tokens)
        for at, forms in enumerate(columns):
            if at not in phrase and _are_words(forms):
                self._add_word("e", forms)

    def table(self) -> dict[str, list[str]]:
        def spelled(forms: _Forms, count: int) -> str:
            return Paradigm(dict(forms), count, 2 * self._goes_on[forms] > count).spelled()

        rows = {}
        for key, counts in self._forms.items():
            [(forms, count)] = counts.most_common(1)
            if key == "endings":
                rows[key] = [spelled(*one) for one in counts.most_common(_MOST_ENDINGS)]
            elif key[0] == "a" or (_differ(forms) and 2 * count > counts.total()):
                rows[key] = [spelled(forms, count)]
        for word, seen in self._has_one_plural.items():
            if len(seen) > 1 and 2 * sum(seen) > len(seen):
                rows[f"p:{word}"] = ["1"]
        return rows

    def _add_phrase(self, columns: Sequence[_Forms], tokens: Sequence[Token]) -> range:
        """Learns from the words that agree with the number, and gives their positions."""
        changing = [_are_words(forms) and _differ(forms) for forms in columns] + [False]
        starts = [
            at + 1 for at, one in enumerate(tokens) if may_be_number(one) and changing[at + 1]
        ]
        if not starts:
            return range(0)
        start = max(starts, key=lambda at: _plurals_differ(columns[at]))
        phrase = range(start, min(changing.index(False, start), start + LONGEST_PHRASE))
        has_one_plural = not any(_plurals_differ(columns[at]) for at in phrase)
        if start > 1 and _are_words(columns[start - 2]):
            self._has_one_plural[columns[start - 2][-1][1]].append(has_one_plural)
        for at in () if has_one_plural else phrase:
            forms = columns[at]
            # A participle after the noun does not make the noun an adjective.
            goes_on = any(_plurals_differ(columns[later]) for later in range(at + 1, phrase.stop))
            self._add_word("a", forms)
            self._goes_on[forms] += goes_on
            stem = min(Prefix.similarity(forms[0][1], word) for _, word in forms)
            endings = tuple((name, word[stem:]) for name, word in forms)
            if stem >= SHORTEST_STEM and all(len(one) <= LONGEST_ENDING for _, one in endings):
                self._forms["endings"][endings] += 1
                self._goes_on[endings] += goes_on
            if not goes_on:
                return range(start, at + 1)
        return phrase

    def _add_word(self, place: str, forms: _Forms) -> None:
        for word in {word for _, word in forms}:
            self._forms[f"{place}:{word}"][forms] += 1


def learn_paradigms(
    entries: Iterable[Mapping[str, Sequence[Token]]], ordinary: str
) -> dict[str, list[str]]:
    observations = _Observations(ordinary)
    for entry in entries:
        observations.add(entry)
    return observations.table()


def _are_words(forms: _Forms) -> bool:
    return all(word.replace("-", "").isalpha() for _, word in forms)


def _differ(forms: _Forms) -> bool:
    return len({word for _, word in forms}) > 1


def _plurals_differ(forms: _Forms) -> bool:
    return len({word for name, word in forms if name != "one"}) > 1
