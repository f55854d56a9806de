"""Translates a request: by a taught reply if there is one, or else by the search with terms."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from hiero.errors import InputError
from hiero.learning.memory import Memory, Taught
from hiero.search.constrained.zones import search_within
from hiero.search.decoder import Decoder
from hiero.search.joining import best_combinations, join_best
from hiero.search.pieces import MAX_PIECE_WORDS
from hiero.search.results import NBest
from hiero.search.sentence import Sentence
from hiero.search.terms import Entry, find_terms
from hiero.text.written import WrittenText
from hiero.translation.confidence import OF_A_COPY, OF_A_VARIANT, OUT_OF_CONTEXT, Estimator, Signals
from hiero.translation.frontend import Frontend, Line
from hiero.translation.keeping.evidence import Evidence
from hiero.translation.passages import Passage
from hiero.translation.repeats import Repeats, Searched
from hiero.translation.replies import Part, reply
from hiero.translation.request import Request
from hiero.translation.results import Translation
from hiero.translation.signals import signals
from hiero.translation.warnings import doubts

if TYPE_CHECKING:
    from hiero.translation.inflected_terms import TermFinder


@dataclass(frozen=True)
class Reranking:
    """What the translator needs of a reranker."""

    size: int
    """The length of the n-best list that it chooses from."""
    needs_derivations: bool
    choose: Callable[[NBest], int]
    """Returns the rank of the winner."""


@dataclass(frozen=True)
class Translator:
    """Answers one request, from one snapshot of a model."""

    frontend: Frontend
    decoder: Decoder
    memory: Memory
    evidence: Evidence
    request: Request
    estimator: Estimator
    repeats: Repeats | None = None

    def reads_alike(self, other: str) -> bool:
        """Whether the search is given the same for another text as for the request's.

        A lesson or a glossary's term may turn on a number, so neither may be in play.
        """
        if self.memory.has_glossary or self.request.plural or "plural" in other:
            return False
        texts = self.request.text, other
        lines = [self.frontend.split(text, self.request.format).passages for text in texts]
        ours, theirs = ([(p.sentence.words, p.task()[1]) for p in line] for line in lines)
        sources = [source for line in lines for one in line for source in one.lesson_sources()]
        sources += (self.frontend.source(text).words for text in texts)
        return ours == theirs and not any(map(self.memory.taught_sentence, sources))

    def search(self, rescore: bool) -> NBest:
        """The decoder's own n-best list for the request's text, whatever users have taught."""
        size, derivations = self.request.nbest, self.request.explain
        passages = self.frontend.split(self.request.text).passages
        return join_best([self._search(one, size, derivations, rescore) for one in passages], size)

    def signals(self, reranking: Reranking | None) -> tuple[str, Signals] | None:
        """The search's translation of a text, and the signals that its confidence comes from.

        None unless the text is one sentence, with words to translate and no taught reply.
        """
        line = self.frontend.split(self.request.text)
        parts = [self._part(passage, reranking) for passage in line.passages]
        if len(parts) > 1 or not parts[0].signals:
            return None
        return reply(self.request, line, parts, [[parts[0].winner]]).text, parts[0].signals

    def translate(self, reranking: Reranking | None, sections: Sequence[Request]) -> Translation:
        """`sections` are the requests for the text's consecutive parts, or else the request."""
        entries = [self.frontend.term(*term) for term in (self.request.terms or {}).items()]
        if len(sections) == 1:
            return self._translation(entries, *self._read(entries), reranking)
        from hiero.translation.long_texts import joined

        def translate(section: Request) -> tuple[str, Translation, int]:
            translator = replace(self, request=section)
            text, line = translator._read(entries)
            found = translator._translation(entries, text, line, reranking)
            return section.text, found, sum(passage.weight for passage in line.passages)

        return joined(self.request, map(translate, sections), "" if self.frontend.raw else " ")

    def _translation(
        self, entries: list[Entry], text: str, line: Line, reranking: Reranking | None
    ) -> Translation:
        request = self.request
        # A request's own terms outrank what was taught, which outranks the glossary.
        for passage in line.passages if entries else ():
            self._add_terms(passage, entries)
        if not any(one.terms or one.text in (request.chosen or ()) for one in line.passages):
            taught = self._taught(text)
            if taught is not None and (fitted := line.fit(taught.reply)) is not None:
                return self._as_taught(line, fitted, 1 if taught.is_in_context else OUT_OF_CONTEXT)
        parts = [self._part(passage, reranking) for passage in line.passages]
        lists = [part.nbest for part in parts]
        combinations = [[part.winner for part in parts]]
        if request.nbest > 1:
            combinations += map(list, best_combinations(lists, request.nbest))
        return reply(request, line, parts, combinations)

    def _read(self, entries: list[Entry]) -> tuple[str, Line]:
        """The request's text without any of Moses's markup, and its sentences."""
        text, format, xml_input = self.request.text, self.request.format, self.request.xml_input
        joins = partial(self._has_term_across, entries)
        if xml_input in (None, "pass-through") or "<" not in text:
            return text, self.frontend.split(text, format, joins)
        from hiero.text.markup.moses import parse_moses_markup
        from hiero.translation.moses_markup import apply_moses_markup

        markup = parse_moses_markup(text, is_raw=self.frontend.raw is not None)
        if self.frontend.settings.source_format == "tree" and markup.text != text:
            raise InputError("a model that takes trees takes no XML markup; use terms")
        line = self.frontend.split(markup.text, format, joins)
        apply_moses_markup(line.passages, markup, xml_input, self.frontend)
        return markup.text, replace(line, markup=markup)

    def _has_term_across(
        self, entries: list[Entry], before: Sequence[str], after: Sequence[str]
    ) -> bool:
        """Whether a term spans the gap between these words, so that no sentence may end there."""
        words = [*before, *after]
        known = [entries, self._glossary(map(self.frontend.fold, before), lambda: words)]
        found = find_terms(words, known, self.frontend.spell, ()) if any(known) else ()
        return any(term.begin < len(before) < term.end for term in found)

    def _glossary(
        self, first_words: Iterable[str], words: Callable[[], Sequence[str]]
    ) -> list[Entry]:
        return self.memory.glossary(first_words, lambda: "".join(self.frontend.spell(words())))

    def _add_terms(self, passage: Passage, entries: list[Entry], *, is_strict: bool = True) -> None:
        words, taken = passage.spellings, passage.terms
        if finder := self._term_finder:
            passage.terms += finder.find(words, entries, taken, is_strict=is_strict)
        else:
            passage.terms += find_terms(words, [entries], self.frontend.spell, taken)

    def _add_glossary_terms(self, passage: Passage) -> None:
        first_words = set(passage.first_words())
        if finder := self._term_finder:
            first_words |= self.memory.first_words(finder.prefixes(passage.spellings))
        if glossary := self._glossary(first_words, lambda: passage.spellings):
            self._add_terms(passage, glossary, is_strict=False)

    @cached_property
    def _term_finder(self) -> "TermFinder | None":
        """Only raw text has languages, by which a term's forms are known."""
        from hiero.translation.inflected_terms import TermFinder

        return TermFinder(self.frontend.raw, self.evidence) if self.frontend.raw else None

    def _taught(self, text: str) -> Taught | None:
        """The reply that was taught for this very text, if any."""
        raw, plural = self.frontend.raw, self.request.plural

        def find(key: str) -> Taught | None:
            return self._fitting(self.memory.taught_line(key, plural), plural)

        taught = find(self.frontend.key(text))
        if taught is not None or raw is None:
            return taught
        # A lesson also serves with other white space around it, which is kept.
        core = text.strip()
        for key in {core: 0, raw.tokenizer.lesson_key(core): 0}:
            if key != text and (taught := find(key)) is not None:
                before, _, after = text.partition(core)
                return taught._replace(reply=before + taught.reply.strip() + after)
        return None

    def _as_taught(self, line: Line, taught: str, confidence: float) -> Translation:
        source = tuple(word for passage in line.passages for word in passage.spellings)
        found = self.decoder.fixed(source, self.frontend.spellings(taught), self.request.explain)
        whole = Line([Passage(Sentence(source))], lambda _: WrittenText(taught, locate=dict))
        return reply(self.request, whole, [Part(found, confidence=confidence)], [[0]])

    def _part(self, passage: Passage, reranking: Reranking | None) -> Part:
        """Translates one sentence: as a reviewer chose, as it was taught, or by the search."""
        words, explain = passage.sentence.words, self.request.explain
        if text := (self.request.chosen or {}).get(passage.text):
            return Part(self.decoder.fixed(words, (), explain), passage.fit(text))
        passage.follow_style(self.evidence)
        plural = passage.plural or self.request.plural
        lesson = None if passage.terms else self._lesson(passage, plural)
        if lesson and (recalled := passage.recall((lesson.line, lesson.reply))):
            found = self.decoder.fixed(words, recalled.words, explain, recalled.sources)
            trust = OF_A_VARIANT if recalled.is_adapted else 1
            trust = trust if lesson.is_in_context else OUT_OF_CONTEXT
            return Part(found, recalled.text, confidence=trust)
        if self.memory.has_glossary:
            self._add_glossary_terms(passage)
        passage.keep_verbatim(self.evidence)
        size, words = max(self.request.nbest, 1), passage.sentence.words
        if not (passage.needs_search and words):
            copy = self._search(passage, size, explain, rescore=True)
            return Part(copy, confidence=OF_A_COPY if passage.may_hide_words else 1.0)
        if reranking and len(words) <= MAX_PIECE_WORDS:
            size, explain = max(size, reranking.size), explain or reranking.needs_derivations
        sentence, constraints = passage.task()

        def search() -> Searched:
            nbest = search_within(
                self.decoder, sentence, constraints, size, explain, rescoring=True
            )
            winner = _winner(nbest, reranking)
            best, examples = nbest.hypotheses[winner], nbest.examples
            review = self.decoder.review(sentence, best, examples)
            judged = signals(nbest, best, review), doubts(best, review, examples)
            return Searched(replace(nbest, examples=()), winner, *judged)

        may_repeat = self.repeats and self.frontend.raw and size == 1 and not explain
        done = (
            self.repeats.searched(self.request, sentence, constraints, search)
            if self.repeats and may_repeat
            else search()
        )
        given = done.signals.given(passage.spellings)
        confidence = self.estimator.confidence(given)
        nbest = self._agreeing(done.nbest, passage, plural) if plural else done.nbest
        return Part(nbest, None, done.winner, confidence, done.doubts, given)

    def _lesson(self, passage: Passage, plural: str | None) -> Taught | None:
        memory, text = self.memory, passage.text
        lessons = (memory.taught_sentence(words, plural) for words in passage.lesson_sources())
        lesson = self._fitting(next(filter(None, lessons), None), plural)
        # A lesson with this exact text beats a later one that has other numbers or placeholders.
        if text and (lesson.line.strip() != text if lesson else plural):
            return self._fitting(memory.taught_line(text, plural), plural) or lesson
        return lesson

    def _fitting(self, taught: Taught | None, plural: str | None) -> Taught | None:
        """A reply serves its own plural category. The ordinary plural also serves `other`, and a
        reply without a category serves those that English has."""
        if not (taught and plural) or taught.plural == plural:
            return taught
        forms = self.memory.plurals()
        usual = "other", forms.rule.ordinary if forms else "other"
        fits = (
            plural in ("one", *usual)
            if taught.plural is None
            else {plural, taught.plural} <= {*usual}
        )
        return taught if fits else None

    def _agreeing(self, nbest: NBest, passage: Passage, plural: str) -> NBest:
        from hiero.translation.agreement import agreeing
        from hiero.translation.raw_passages import RawPassage

        forms = self.memory.plurals()
        if not (forms and isinstance(passage, RawPassage)):
            return nbest
        return agreeing(nbest, passage, plural, forms, self.evidence)

    def _search(self, passage: Passage, size: int, derivations: bool, rescore: bool) -> NBest:
        if passage.needs_search:
            return search_within(self.decoder, *passage.task(), size, derivations, rescore)
        words = passage.sentence.words
        return self.decoder.fixed(words, words, derivations, range(len(words)))


def _winner(nbest: NBest, reranking: Reranking | None) -> int:
    if reranking and len(nbest.hypotheses) > 1 and len(nbest.source) <= MAX_PIECE_WORDS:
        return reranking.choose(nbest.first(reranking.size))
    return 0
