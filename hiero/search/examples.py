"""The stored pairs that one sentence's search may draw on."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, Protocol

from hiero.pairs import Links
from hiero.search.sentence import Sentence, Term

Words = tuple[str, ...]


class Example(NamedTuple):
    """A near match or a lesson."""

    source: Words
    target: Words
    links: Links
    similarity: float
    """How like the sentence the example's source is, from 0 to 1."""
    is_lesson: bool
    batch: int = 0
    """Lessons that were taught together have the same number, and count alike."""
    is_proposal: bool = False
    """Whether the target is a neural model's translation of the sentence itself."""


class Examples(Protocol):
    def matches(self, words: Sequence[str]) -> list[Example]:
        """The stored pairs nearest to these words, the nearest first."""

    def lessons(self, words: Sequence[str], counts: Sequence[float]) -> list[Example]:
        """The newest lessons that share an uncommon word with these. `counts` are per word."""

    def terms(self, words: Sequence[str]) -> Mapping[Words, Words]:
        """The translations that lessons have set, by case-folded source."""


def support(examples: Iterable[Example]) -> dict[str, float]:
    """For each target word, the similarity of the nearest example that has it."""
    found: dict[str, float] = {}
    for example in sorted(examples, key=lambda example: example.similarity):
        found.update(dict.fromkeys(example.target, example.similarity))
    return found


def lesson_links(examples: Iterable[Example], words: Iterable[str]) -> dict[str, dict[str, float]]:
    """For each of these source words that lessons link, its target words' probabilities there."""
    counts: dict[str, dict[str, int]] = {word: {} for word in words}
    for source, target, links, _, is_lesson, *_ in examples:
        for i, j in links if is_lesson else ():
            if (own := counts.get(source[i])) is not None:
                own[target[j]] = own.get(target[j], 0) + 1
    return {
        word: {one: count / total for one, count in own.items()}
        for word, own in counts.items()
        if (total := sum(own.values()) + 1) > 1
    }


def learned_terms(sentence: Sentence, targets: Mapping[Words, Words]) -> list[Term]:
    """Finds the terms that lessons have set, leftmost and longest first, outside other terms."""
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
