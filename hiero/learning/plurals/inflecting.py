"""Makes the words of a translation agree with the category of its number."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from hiero.learning.plurals.paradigms import LONGEST_PHRASE, Paradigm
from hiero.text.morphology.inflection import LONGEST_ENDING, SHORTEST_STEM


@dataclass(frozen=True)
class Inflector:
    look_up: Callable[[str], Sequence[str]]
    """Reads a table of `learn_paradigms`."""
    word_counts: Callable[[Sequence[str]], Sequence[float]]
    """How often the model has seen each target word."""
    ordinary: str

    def inflect(self, words: Sequence[str], number: int, category: str) -> list[str]:
        """`number` is the position of the number's placeholder in `words`."""
        lowered, changed = [word.lower() for word in words], list(words)

        def put(at: int, paradigm: Paradigm, wanted: str) -> None:
            form = paradigm.forms.get(wanted) or paradigm.forms.get(self.ordinary) or lowered[at]
            if form != lowered[at]:
                changed[at] = form.capitalize() if words[at].istitle() else form

        has_one_plural = number > 0 and self.look_up(f"p:{lowered[number - 1]}")
        end = number + 1
        for at in range(number + 1, min(number + 1 + LONGEST_PHRASE, len(words))):
            if not (paradigm := self._paradigm(lowered[at])):
                break
            end = at + 1
            if not (has_one_plural and category == "one"):
                put(at, paradigm, self.ordinary if has_one_plural else category)
            if not paradigm.goes_on:
                break
        for at in (*range(number), *range(end, len(words))):
            for paradigm in map(Paradigm.parse, self.look_up(f"e:{lowered[at]}")):
                put(at, paradigm, category)
        return changed

    def _paradigm(self, word: str) -> Paradigm | None:
        """The word's own, or else the likeliest one whose forms the model has seen."""
        if known := self.look_up(f"a:{word}"):
            return Paradigm.parse(known[0])
        best = max(self._guesses(word), key=lambda guess: guess[0], default=None)
        return best[1] if best else None

    def _guesses(self, word: str) -> Iterator[tuple[tuple[float, ...], Paradigm]]:
        shortest = max(SHORTEST_STEM, len(word) - LONGEST_ENDING)
        stems = [word[:size] for size in range(shortest, len(word) + 1)] if word.isalpha() else []
        for endings in map(Paradigm.parse, self.look_up("endings")):
            for stem in stems:
                forms = {name: stem + ending for name, ending in endings.forms.items()}
                distinct = list(set(forms.values()))
                known = sum(map(bool, self.word_counts(distinct)))
                # A word in another case, such as a nominative plural, needs better evidence.
                is_form = word in distinct
                if known == len(distinct) or (is_form and known > 1):
                    rank = known - len(distinct), is_form, len(distinct), endings.seen
                    yield rank, endings._replace(forms=forms)
