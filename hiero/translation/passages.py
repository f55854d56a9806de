"""A sentence on its way to the search and back, in tokenised text."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from hiero.corpus.lines import split_words
from hiero.search.constraints import Constraints, Span, nest
from hiero.search.results import Hypothesis
from hiero.search.sentence import Sentence, Term
from hiero.text.written import Branches, SentenceSpans, WrittenSentence

Lesson = tuple[str, str]
"""A source and its target, as they were taught."""


@dataclass(frozen=True)
class Recalled:
    """What a lesson makes of a sentence."""

    words: tuple[str, ...]
    sources: tuple[int, ...]
    text: str | None = None
    """If it comes back exactly as taught."""


@dataclass
class Passage:
    sentence: Sentence
    text: str = ""
    """As it was written, if raw."""
    terms: list[Term] = field(default_factory=list)
    """What users have asked for, in any order."""
    zones: list[Span] = field(default_factory=list)
    walls: list[int] = field(default_factory=list)
    requires_terms: bool = False
    """Whether those that compete with the rules must come out all the same."""
    has_imported_rules: bool = False

    @property
    def spellings(self) -> Sequence[str]:
        """The words that terms are looked for in."""
        return self.sentence.words

    @property
    def needs_search(self) -> bool:
        return True

    def first_words(self) -> Iterable[str]:
        """The words that a glossary entry for this sentence may start with, as it holds them."""
        return self.sentence.words

    def character_spans(self, text: str) -> Iterator[Span]:
        """Where each word is in the text that the sentence was read from."""
        end = 0
        for word in self.sentence.words:
            start = text.find(word, end)
            yield start, (end := start + len(word))

    def task(self) -> tuple[Sentence, Constraints]:
        return self._task([], self.zones, self.walls)

    def recall(self, lesson: Lesson) -> Recalled | None:
        """For a lesson whose source has this sentence's words."""
        words = split_words(lesson[1])
        return Recalled(words, (-1,) * len(words))

    def write(self, hypothesis: Hypothesis, branches: Branches) -> WrittenSentence:
        words = hypothesis.words
        return WrittenSentence(" ".join(words), lambda: SentenceSpans(list(_spaced_spans(words))))

    def shown(self, hypothesis: Hypothesis) -> tuple[tuple[str, ...], Hypothesis]:
        """The source words and the hypothesis, spelled as an explanation shows them."""
        return self.sentence.words, hypothesis

    def _task(
        self, copies: Sequence[Term], zones: Iterable[Span], walls: Iterable[int], **more: Any
    ) -> tuple[Sentence, Constraints]:
        sentence = self.sentence
        if self.terms or copies:
            terms = sorted((*self.terms, *copies), key=lambda term: term.begin)
            sentence = Sentence(sentence.words, sentence.tree, tuple(terms))
        root = nest(len(sentence.words), zones, walls, self.terms)
        required = [term for term in self.terms if self.requires_terms and not term.exclusive]
        return sentence, Constraints(
            root, required=required, needs_links=self.has_imported_rules, **more
        )


def _spaced_spans(words: Iterable[str]) -> Iterator[Span]:
    """The span of each word, when the words are joined by single spaces."""
    start = 0
    for word in words:
        yield start, start + len(word)
        start += len(word) + 1
