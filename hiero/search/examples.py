"""The stored pairs that one sentence's search may draw on."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

from hiero.pairs import Links
from hiero.search.sentence import Sentence, Term

Words = tuple[str, ...]


class Example(NamedTuple):
    source: Words
    target: Words
    links: Links
    similarity: float
    """Of its source to the sentence, from 0 to 1."""
    is_lesson: bool


class Examples(Protocol):
    def matches(self, words: Sequence[str]) -> list[Example]:
        """The stored pairs nearest to these words, the nearest first."""

    def lessons(self, words: Sequence[str], counts: Sequence[float]) -> list[Example]:
        """The latest that share uncommon words with these, given their counts; the latest first."""

    def terms(self, words: Sequence[str]) -> Mapping[Words, Words]:
        """The translations that lessons have set, by case-folded source."""


def learned_terms(sentence: Sentence, targets: Mapping[Words, Words]) -> list[Term]:
    """The leftmost and longest, where the sentence has no term of its own."""
    folded = tuple(map(str.casefold, sentence.words)) if targets else ()
    taken = {at for term in sentence.terms for at in range(term.begin, term.end)}
    sources = sorted(targets, key=len, reverse=True)
    found = []
    for begin in range(len(folded)):
        for source in sources:
            span = range(begin, begin + len(source))
            if folded[begin : span.stop] == source and taken.isdisjoint(span):
                found.append(Term(begin, span.stop, targets[source]))
                taken.update(span)
    return found
