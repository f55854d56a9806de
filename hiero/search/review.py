"""Reads a finished translation against its source, word by word."""

from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import _lru_cache_wrapper, cached_property, lru_cache
from itertools import accumulate, pairwise

from hiero._native import Fault, Grammar
from hiero.grammar.source import RuleSource
from hiero.grammar.symbols import is_word
from hiero.meaning.polarity import Negators, Polarity
from hiero.search.examples import Example, lesson_links
from hiero.search.guessing import SURELY_HAS_RULE, has_rule
from hiero.search.pieces import MAX_PIECE_WORDS, pieces
from hiero.search.results import Hypothesis
from hiero.search.sentence import Sentence
from hiero.settings import ModelSettings

PlacedFault = tuple[Fault, int, int]
"""A fault of meaning, with its source position and its target position, or -1."""
Translations = Sequence[tuple[list[str], float]]
_TYPICAL_COUNT, _TYPICAL_PROBABILITY = 50.0, 0.5
"""These stand in for the lexicon, which an imported model lacks."""
_TRANSLATIONS = 6
_CACHED_WORDS = 1024
_USUAL, _SHORTEST_PART = 0.05, 4
"""A translation is looked for inside other words only with this probability and this length."""


@dataclass(frozen=True)
class Review:
    """Positions count the sentence's words and the hypothesis's tokens."""

    faults: Sequence[PlacedFault]
    probabilities: Sequence[float]
    """For each token, its probability given its source word. Zero if it has no link."""
    counts: Sequence[float]
    """For each source word, how often the lexicon counted it."""
    translations: Sequence[Translations]
    """For each source word, its commonest translations with their probabilities."""
    unknown: Collection[int]
    """The source words that the model could only copy or guess."""
    settled: Collection[int]
    """The source words whose translation was given as a term, and so is beyond doubt."""


@dataclass(frozen=True)
class Reviewer:
    source: RuleSource
    grammar: Grammar
    polarity: Polarity | None
    settings: ModelSettings

    def forget_rules(self) -> None:
        self._usual_translations.cache_clear()

    def review(
        self,
        sentence: Sentence,
        hypothesis: Hypothesis,
        negations: float,
        examples: Sequence[Example],
    ) -> Review:
        """`negations` is the value of that feature: how many of the rules changed the polarity.

        What a lesson links counts as known, though a project's lessons are not in the lexicon.
        """
        taught = lesson_links(examples, sentence.words)
        words, links = sentence.words, hypothesis.sources
        ids = self.source.source_ids(words)
        counts = self.grammar.word_counts(ids, [])[0]
        terms = (term for term in sentence.terms if term.exclusive)
        settled = {at for term in terms for at in range(term.begin, term.end)}
        copies = set(zip(hypothesis.words, links, strict=True))
        # A trained model's vocabulary is whole, so a word with no id and no lesson was guessed.
        is_trained = self.settings.origin == "trained"
        unknown = {
            at
            for at, word in enumerate(words)
            if counts[at] < SURELY_HAS_RULE and at not in settled and is_word(word)
            if word not in taught
            if (word, at) in copies or (is_trained and not ids[at])
            if not has_rule(self.grammar, ids[at])
        }
        faults: list[PlacedFault] = []
        probabilities = [0.0] * len(links)
        for span, places in _parts(words, links):
            found, own = self.grammar.review(
                ids[span.start : span.stop],
                [hypothesis.words[place] for place in places],
                [max(links[place] - span.start, -1) for place in places],
            )
            faults += [
                (kind, span[at] if at >= 0 else -1, places[place] if place >= 0 else -1)
                for kind, at, place in found
            ]
            for place, probability in zip(places, own, strict=True):
                probabilities[place] = probability
        translations = [
            self._usual_translations(own) if own and is_word(word) else ()
            for word, own in zip(words, ids, strict=True)
        ]
        excused = settled | unknown
        output, written = set(hypothesis.words), {one for own in taught.values() for one in own}
        # The rules were checked with the lessons' own words, which this review cannot see.
        is_negated = any(fault[0] == Fault.NEGATION for fault in faults)
        is_cleared = is_negated and not negations and self._has_new_words(taught, output & written)
        faults = [
            (kind, at, place)
            for kind, at, place in faults
            if not (kind == Fault.NEGATION and is_cleared)
            if not (kind == Fault.DROPPED and output & taught.get(words[at], {}).keys())
            if not (kind == Fault.ADDED and hypothesis.words[place] in written)
        ]
        for place, (word, at) in enumerate(zip(hypothesis.words, links, strict=True)):
            share = taught.get(words[at], {}).get(word, 0.0) if at >= 0 else 0.0
            probabilities[place] = max(probabilities[place], share)
        faults = [
            (kind, at, place)
            for kind, at, place in faults
            if at not in settled and (place < 0 or links[place] not in excused)
            if not (kind == Fault.DROPPED and _is_rendered(words[at], translations[at], hypothesis))
        ]
        # One rule may lose a negation that another puts back, but perhaps in the wrong clause.
        if negations and self.polarity and all(fault[0] != Fault.NEGATION for fault in faults):
            at = _first_of(self.polarity.source, words)
            place = _first_of(self.polarity.target, hypothesis.words)
            faults.append((Fault.NEGATION, at, place))
        if self.settings.is_imported:
            counts = [0.0 if at in unknown else _TYPICAL_COUNT for at in range(len(words))]
            probabilities = [_TYPICAL_PROBABILITY] * len(links)
        return Review(faults, probabilities, counts, translations, unknown, settled)

    @cached_property
    def _usual_translations(self) -> "_lru_cache_wrapper[Translations]":
        grammar = self.grammar  # A cache that held the reviewer would delay the grammar's freeing.
        return lru_cache(_CACHED_WORDS)(lambda word: grammar.translations([word], _TRANSLATIONS))

    def _has_new_words(self, sources: Collection[str], targets: Collection[str]) -> bool:
        ids = self.source.source_ids([*sources]), self.source.target_ids([*targets])
        return not all(map(all, ids))


def _parts(words: tuple[str, ...], links: Sequence[int]) -> Iterator[tuple[range, Sequence[int]]]:
    """Cuts a long sentence as the search does, since a review takes quadratic time.

    Yields each piece's source positions, and the positions of its translation.
    """
    if len(words) <= MAX_PIECE_WORDS:
        yield range(len(words)), range(len(links))
        return
    edges = list(accumulate((len(piece.words) for piece in pieces(Sentence(words))), initial=0))
    places: list[list[int]] = [[] for _ in edges[1:]]
    number = 0
    for place, at in enumerate(links):
        number = bisect_right(edges, at) - 1 if at >= 0 else number
        places[number].append(place)
    yield from zip((range(*span) for span in pairwise(edges)), places, strict=True)


def _is_rendered(word: str, translations: Translations, hypothesis: Hypothesis) -> bool:
    """Whether the output has the word where the lexicon misses it: copied, or in a compound."""
    usual = (max(words, key=len) for words, share in translations if words and share >= _USUAL)
    parts = [part.lower() for part in usual if len(part) >= _SHORTEST_PART]
    output = map(str.lower, hypothesis.words)
    return any(one == word.lower() or any(part in one for part in parts) for one in output)


def _first_of(negators: Negators, words: Sequence[str]) -> int:
    return next((at for at, word in enumerate(words) if negators.is_strong(word)), -1)
