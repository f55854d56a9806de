"""Guesses translations of a word that has no rule, from known words that it inflects or joins."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

from hiero import _native
from hiero.grammar.source import RuleSource
from hiero.search.features import FeatureMap
from hiero.search.results import NBest
from hiero.search.sentence import Sentence, Term

SURELY_HAS_RULE = 6
"""A word that was aligned this often is assumed to have a rule, which saves a look-up."""
_OFFERED = 4
"""How many translations of each reading are offered to the search."""
_WORSE_READING = 1.0
"""Readings that score this much below the best reading are not tried."""
_DOUBTED = ("p_source_given_target", "p_target_given_source")
"""The features that carry a guess's penalty."""
_DOUBT = 2.0
"""The penalty is this multiple of the reading's score, plus `_LONGER` for each target word."""
_LONGER = 1.0


class WordReader(Protocol):
    """Reads an unknown word as sequences of known words, each with a score, best first."""

    def readings(
        self, word: str, is_first: bool, count: Callable[[str], float]
    ) -> Sequence[tuple[float, tuple[str, ...]]]: ...


@dataclass(frozen=True)
class Guesser:
    load_reader: Callable[[], WordReader]
    source: RuleSource
    grammar: _native.Grammar
    features: FeatureMap

    def terms(
        self,
        sentence: Sentence,
        ids: Sequence[int],
        counts: Sequence[float],
        taken: Sequence[Term],
        search: Callable[[Sentence, int, bool], NBest],
    ) -> tuple[Term, ...]:
        """The guesses for a sentence, as terms that compete with each other and with longer rules.

        A guess nearly always beats copying the word, which costs the `unknown` feature.
        """
        return tuple(
            term
            for at, count in enumerate(counts)
            if count < SURELY_HAS_RULE
            and not has_rule(self.grammar, ids[at])
            and not any(term.begin <= at < term.end for term in taken)
            for term in self._guesses(sentence, at, search)
        )

    def _guesses(
        self, sentence: Sentence, at: int, search: Callable[[Sentence, int, bool], NBest]
    ) -> Iterator[Term]:
        is_first = at == 0 and not sentence.is_fragment
        readings = self.load_reader().readings(sentence.words[at], is_first, self._count)
        for score, parts in readings:
            if score < readings[0][0] - _WORSE_READING:
                return
            unknown = (place for place, part in enumerate(parts) if not self._count(part))
            copies = tuple(Term(place, place + 1, (parts[place],)) for place in unknown)
            found = search(Sentence(parts, None, copies, is_fragment=True), _OFFERED, False)
            for hypothesis in found.hypotheses:
                words, links = hypothesis.words, hypothesis.sources
                features = self.features.beyond_words(hypothesis.features)
                is_padded = -1 in (*links[:1], *links[-1:])
                is_copy = "".join(words).lower() == sentence.words[at].lower()
                if not ("unknown" in features or is_padded or is_copy):
                    doubt = _DOUBT * score - _LONGER * len(words)
                    features |= {name: features.get(name, 0.0) + doubt for name in _DOUBTED}
                    yield Term(at, at + 1, words, features, exclusive=False)

    def _count(self, word: str) -> float:
        """How often a source word was aligned, or zero if it has no rule of its own."""
        ids = self.source.source_ids([word])
        return (
            max(self.grammar.word_counts(ids, [])[0][0], 1) if has_rule(self.grammar, ids[0]) else 0
        )


def has_rule(grammar: _native.Grammar, word_id: int) -> bool:
    """Whether a source word has a rule of its own."""
    return bool(word_id and grammar.translations([word_id], 1))
