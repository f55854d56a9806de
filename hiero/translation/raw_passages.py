"""A passage of raw text, whose structure limits the search and is restored by the writer."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace

from hiero._native import ATOM_MARK
from hiero.grammar.rule import Symbol
from hiero.search.constrained.constraints import Constraints, Span
from hiero.search.results import Hypothesis, Step, TargetToken
from hiero.search.sentence import Sentence, Term
from hiero.text.conventions.quotes import usual_marks
from hiero.text.lessons import link_lesson
from hiero.text.raw import RawText
from hiero.text.structure import reordering
from hiero.text.structure.lone_marks import LONE_MARK
from hiero.text.structure.segments import Segment
from hiero.text.structure.taught import fit_sentence
from hiero.text.structure.verbatim import VERBATIM, Fuser
from hiero.text.tokens import kinds
from hiero.text.tokens.spelling import shown, spelling
from hiero.text.writing.output import BRACKETS_AND_QUOTES
from hiero.text.writing.writer import copy_source, write
from hiero.text.written import Branches, WrittenSentence
from hiero.translation.keeping.evidence import Evidence
from hiero.translation.keeping.stretches import kept_stretches
from hiero.translation.passages import Lesson, Passage, Recalled

_WORDLIKE = kinds.IDENTIFIER, kinds.NAME, kinds.PATH, kinds.LONE_TAG, VERBATIM
"""`Re_vert`, `State/Province` and `<unknown>` are read as atoms of these kinds."""


class RawPassage(Passage):
    def __init__(self, segment: Segment, raw: RawText) -> None:
        super().__init__(Sentence(segment.words), segment.text, plural=segment.plural)
        self.segment = segment
        self._raw, self._target = raw, raw.target
        self._changed: Branches = {}
        """The new text of each verbatim atom that has a term or a localised key in it."""

    @property
    def spellings(self) -> Sequence[str]:
        return [spelling(token) for token in self.segment.visible]

    @property
    def needs_search(self) -> bool:
        return bool(self.terms) or self.segment.has_words

    @property
    def may_hide_words(self) -> bool:
        return any(token.kind in _WORDLIKE for token in self.segment.visible)

    def first_words(self) -> Iterable[str]:
        return self._raw.tokenizer.glossary_keys(self.segment.text, self.spellings)

    def lesson_sources(self) -> Iterator[Sequence[str]]:
        yield self.sentence.words
        # The model's tokeniser may store these tokens otherwise than they are read.
        if any(
            t.is_escaped or t.kind is LONE_MARK or t.plain[0] == "'" for t in self.segment.visible
        ):
            yield self._raw.tokenizer.source_words(self.segment.text)

    def character_spans(self, text: str) -> Iterator[Span]:
        offset = self.segment.offset
        return ((offset + token.start, offset + token.end) for token in self.segment.visible)

    def follow_style(self, evidence: Evidence) -> None:
        tokens = zip(self.segment.visible, self.segment.words, strict=True)
        openers = {t.plain: word for t, word in tokens if t.kind is kinds.QUOTE and t.opens}
        found = {mark: usual_marks(evidence.own_targets(word)) for mark, word in openers.items()}
        if preferred := {mark: marks for mark, marks in found.items() if marks}:
            self._target = copy(self._raw.target)
            self._target.quoting = self._target.quoting.preferring(preferred)

    def keep_verbatim(self, evidence: Evidence) -> None:
        if not self.segment.has_words:
            return
        stretches = kept_stretches(self.segment, self.terms, self._raw, evidence)
        if not stretches:
            return
        inner = sorted(at for one in stretches for at in range(one.begin + 1, one.end))

        def moved(at: int) -> int:
            return at - bisect_right(inner, at)

        self.segment, self._changed = Fuser(self.segment).fused(stretches, self._raw.tokenizer)
        self.sentence = Sentence(self.segment.words)
        self.terms = [
            replace(term, begin=moved(term.begin), end=moved(term.end))
            for term in self.terms
            if not any(one.overlaps(term.begin, term.end) for one in stretches)
        ]
        self.zones = [(moved(begin), moved(end)) for begin, end in self.zones]
        self.walls = list(map(moved, self.walls))

    def task(self) -> tuple[Sentence, Constraints]:
        segment = self.segment
        taken = {at for term in self.terms for at in range(term.begin, term.end)}
        # The search would translate or drop an atom that has no type, so a term copies it. Nor
        # could the search tell which such number goes where, so these numbers keep their order.
        untyped = self._raw.tokenizer.untyped_atoms(segment.atoms)
        ordered_atoms = {*segment.ordered_atoms, *reordering.listed_atoms(segment)}
        ordered_atoms.update(reordering.numbers(segment, untyped))
        return self._task(
            [Term(at, at + 1, (segment.words[at],)) for at in untyped if at not in taken],
            [*reordering.zones(segment), *self.zones],
            [*reordering.walls(segment), *self.walls],
            ordered_atoms=sorted(ordered_atoms - taken),
            apart=reordering.ratios(segment),
            enclosing_marks=BRACKETS_AND_QUOTES,
        )

    def recall(self, lesson: Lesson) -> Recalled | None:
        line, reply = lesson
        if line.strip() == self.segment.text:
            target = self._raw.target_spellings(reply)
            return Recalled(target, (-1,) * len(target), self.fit(reply))
        linked = link_lesson(self.segment, line, reply, self._raw.tokenizer)
        fits = linked and self.task()[1].allow(self.sentence.words, *linked)
        return Recalled(*linked, is_adapted=True) if linked and fits else None

    def fit(self, taught: str) -> str:
        segment = self.segment
        return fit_sentence(taught.strip(), segment.tokens, segment.syntax) or segment.text

    def write(self, hypothesis: Hypothesis, branches: Branches) -> WrittenSentence:
        segment, tokens = self.segment, hypothesis.tokens
        branches = {**branches, **self._changed}
        if not self.needs_search and not (
            branches or any(token.kind is kinds.QUOTE for token in segment.visible)
        ):
            return copy_source(segment, tokens)
        linked, term_positions = self._link_terms(tokens) if self.terms else (tokens, ())
        return write(segment, linked, term_positions, branches, self._raw.source, self._target)

    def shown(self, hypothesis: Hypothesis) -> tuple[tuple[str, ...], Hypothesis]:
        """Puts the user's own text in the place of each atom's type."""
        visible, searched, derivation = (
            self.segment.visible,
            self.sentence.words,
            hypothesis.derivation,
        )
        assert derivation is not None
        atoms = set(self.segment.atoms)
        source = tuple(
            visible[at].text if at in atoms else shown(word) for at, word in enumerate(searched)
        )
        tokens = tuple(
            token._replace(text=source[token.source])
            if token.source >= 0 and token.text == searched[token.source]
            else token._replace(text=shown(token.text))
            for token in hypothesis.tokens
        )
        turns = {at: turn for turn, at in enumerate(hypothesis.sources)}
        steps = tuple(self._shown_step(step, source, turns) for step in derivation.steps)
        unknown = tuple(word for word in derivation.unknown if not word.startswith(ATOM_MARK))
        derivation = replace(derivation, steps=steps, unknown=unknown)
        return source, replace(hypothesis, tokens=tokens, derivation=derivation)

    def _shown_step(self, step: Step, source: Sequence[str], turns: Mapping[int, int]) -> Step:
        """A step with its atoms spelled out. `turns` maps source positions to target positions."""
        hidden = {at for gap in step.gaps for at in range(*gap)}
        own = [at for at in range(*step.span) if at not in hidden]
        atoms = [at for at in own if self.segment.words[at].startswith(ATOM_MARK)]

        def side(symbols: Sequence[Symbol], order: list[int]) -> Iterator[Symbol]:
            for symbol in symbols:
                at = next((at for at in order if self.segment.words[at] == symbol), None)
                if at is not None:
                    order.remove(at)
                    yield source[at]
                else:
                    yield shown(symbol) if isinstance(symbol, str) else symbol

        in_target = sorted(atoms, key=lambda at: turns.get(at, 0))
        rule = step.rule
        sides = tuple(side(rule.source, atoms)), tuple(side(rule.target, in_target))
        return replace(step, rule=replace(rule, source=sides[0], target=sides[1]))

    def _link_terms(self, tokens: Sequence[TargetToken]) -> tuple[list[TargetToken], set[int]]:
        """The tokens with each term's words relinked, and the source positions of those terms.

        All of a term's words are linked to its most deeply nested source token, so that any
        brackets or tags around that token enclose the whole term.
        """
        places: dict[int, list[int]] = {}
        for place, token in enumerate(tokens):
            places.setdefault(token.source, []).append(place)
        linked, depths = list(tokens), self.segment.depths()
        term_positions: set[int] = set()
        for term in self.terms:
            span = range(term.begin, term.end)
            own = sorted(place for at in span for place in places.get(at, ()))
            if term.exclusive or tuple(tokens[place].text for place in own) == term.target:
                term_positions.update(span)
                for place in own:
                    linked[place] = tokens[place]._replace(source=max(span, key=depths.__getitem__))
        return linked, term_positions
