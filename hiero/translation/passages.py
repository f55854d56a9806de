"""A passage: one sentence of a request, with the terms and limits that apply to it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from hiero.corpus.lines import split_words
from hiero.search.constrained.constraints import Constraints, Span, nest
from hiero.search.results import Hypothesis
from hiero.search.sentence import Sentence, Term
from hiero.text.written import Branches, SentenceSpans, WrittenSentence

if TYPE_CHECKING:
    from hiero.translation.keeping.evidence import Evidence

Lesson = tuple[str, str]
"""A source and its target, as they were taught."""


@dataclass(frozen=True)
class Recalled:
    """The translation that a lesson gives a sentence."""

    words: tuple[str, ...]
    sources: tuple[int, ...]
    """The source position of each word, or -1."""
    text: str | None = None
    """The taught text, if it is given back exactly instead of being written from `words`."""
    is_adapted: bool = False
    """Whether the sentence was written otherwise than the lesson's source."""


@dataclass
class Passage:
    """A passage of tokenised text or a tree. `RawPassage` extends it for raw text."""

    sentence: Sentence
    text: str = ""
    """The sentence as it was written, if it is raw text."""
    terms: list[Term] = field(default_factory=list)
    """The translations that users have asked for, in any order."""
    zones: list[Span] = field(default_factory=list)
    walls: list[int] = field(default_factory=list)
    requires_terms: bool = False
    """Whether a term that competes with the rules must still appear in the translation."""
    has_imported_rules: bool = False
    """Whether the rules were imported, and so may have no word links."""
    plural: str | None = None
    """The category of the ICU branch that it stands in."""

    @property
    def spellings(self) -> Sequence[str]:
        """The words that terms are looked for in."""
        return self.sentence.words

    @property
    def weight(self) -> int:
        """Its share in a text's confidence, where longer sentences count more, as in chrF."""
        return 1 + sum(map(len, self.spellings))

    @property
    def needs_search(self) -> bool:
        """False if the sentence has nothing to translate, and can be copied."""
        return True

    @property
    def may_hide_words(self) -> bool:
        """Whether a part that is copied as a name or as code might be words after all."""
        return False

    def first_words(self) -> Iterable[str]:
        """The folded words that a glossary entry for this sentence may start with."""
        return self.sentence.words

    def lesson_sources(self) -> Iterator[Sequence[str]]:
        """The words under which a lesson for this sentence may have been stored."""
        yield self.sentence.words

    def character_spans(self, text: str) -> Iterator[Span]:
        """The span of each word in `text`, which the sentence was read from."""
        end = 0
        for word in self.sentence.words:
            start = text.find(word, end)
            yield start, (end := start + len(word))

    def follow_style(self, evidence: Evidence) -> None:
        """Has the translation written with the quotation marks that a project's pairs use."""

    def keep_verbatim(self, evidence: Evidence) -> None:
        """Hides from the search what is not to be translated. Call it once the terms are known."""

    def task(self) -> tuple[Sentence, Constraints]:
        """The sentence to search, with its terms, and the limits on its word order."""
        return self._task([], self.zones, self.walls)

    def recall(self, lesson: Lesson) -> Recalled | None:
        """Applies a lesson whose source has this sentence's words. None if it does not fit."""
        words = split_words(lesson[1])
        return Recalled(words, (-1,) * len(words))

    def fit(self, taught: str) -> str:
        """A user's own translation of the sentence, in which only the source's markup is markup."""
        return taught

    def write(self, hypothesis: Hypothesis, branches: Branches) -> WrittenSentence:
        """The text of a hypothesis, with a way to find its tokens in that text."""
        words = hypothesis.words
        return WrittenSentence(" ".join(words), lambda: SentenceSpans(list(_spaced_spans(words))))

    def shown(self, hypothesis: Hypothesis) -> tuple[tuple[str, ...], Hypothesis]:
        """The source words and the hypothesis, spelled as an explanation shows them."""
        return self.sentence.words, hypothesis

    def _task(
        self, copies: Sequence[Term], zones: Iterable[Span], walls: Iterable[int], **more: Any
    ) -> tuple[Sentence, Constraints]:
        """Builds a task. `copies` are terms that copy a word, and `more` goes to `Constraints`."""
        sentence = self.sentence
        if self.terms or copies:
            choices = (choice for term in self.terms for choice in term.choices())
            terms = sorted((*choices, *copies), key=lambda term: term.begin)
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
