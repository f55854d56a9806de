"""Finds terms in raw text in their inflected forms, and offers the search their targets' forms."""

import heapq
import math
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace

from hiero.search.examples import Words
from hiero.search.sentence import Term
from hiero.search.terms import Entry, find_terms
from hiero.text.morphology.inflection import (
    LONGEST_ENDING,
    SHORTEST_STEM,
    Inflection,
    differ_in_ending,
)
from hiero.text.raw import RawText
from hiero.translation.keeping.evidence import Evidence

_MOST_FORMS = 16
"""How many forms of one term's target the search chooses from."""
_KEPT_IF_INFLECTED = 0.1
"""The prior probability that the target stays as it was given, though the source is inflected."""
_USUAL_VARIATION, _LEAST_VARIATION = 0.05, 0.01
"""The prior probability that it does not stay, for an unknown source word, and at the least."""
_SEEN, _PRIOR_SHARE = 0.005, 0.02
"""The least probability of a form that was seen for the source word, and the prior's weight."""
_SAME_SENSE, _ROOT = 0.15, 4
"""Forms have one sense if this share of their translations has these first letters in common."""


class TermFinder:
    def __init__(self, raw: RawText, evidence: Evidence) -> None:
        self._raw, self._evidence = raw, evidence
        self._source, self._target = Inflection(raw.source.code), Inflection(raw.target.code)

    def prefixes(self, words: Sequence[str]) -> set[str]:
        """What the first word of a glossary entry starts with, if the sentence inflects it."""
        folded = map(self._raw.tokenizer.fold, words)
        return {self._source.prefix(w) for w in folded if len(w) >= SHORTEST_STEM and w.isalpha()}

    def find(
        self,
        words: Sequence[str],
        entries: Sequence[Entry],
        taken: Sequence[Term],
        *,
        is_strict: bool,
    ) -> list[Term]:
        """The terms outside those that are `taken`. An inflected match beats only shorter ones.

        With `is_strict`, a source that stands as it was given has its target as it was given.
        """
        is_shouted = sum(map(str.isupper, words)) > 1 and not any(map(str.islower, words))

        def fits(source: Sequence[str], begin: int, end: int) -> bool:
            return all(self._may_be(one, words[begin:end], is_shouted) for one in source)

        found = find_terms(words, [entries], self._raw.spell, taken, fits)
        inflected: list[Term] = []
        for term in sorted(self._inflected(words, entries), key=lambda one: one.begin - one.end):
            met = [one for one in found if _overlap(one, term)]
            is_longer = all(_is_within(one, term) for one in met)
            if is_longer and not any(_overlap(one, term) for one in (*taken, *inflected)):
                found = [one for one in found if one not in met]
                inflected.append(self._with_forms(term, words, is_inflected=True))
        if not is_strict:
            found = [self._with_forms(term, words, is_inflected=False) for term in found]
        return found + inflected

    def _may_be(self, word: str, written: Sequence[str], is_shouted: bool) -> bool:
        """An acronym matches other capitals only if the corpus usually has it in capitals."""
        if not _is_acronym(word):
            return True
        usual = self._raw.source.truecaser.commonest(word.lower())
        is_as_given = word in "".join(written)
        if is_shouted and is_as_given:
            return usual == word or not self._raw.source.truecaser.knows(word)
        return is_as_given or usual == word

    def _inflected(self, words: Sequence[str], entries: Sequence[Entry]) -> Iterator[Term]:
        fold = self._raw.tokenizer.fold
        folded, starts = list(map(fold, words)), dict[str, list[int]]()
        for at, word in enumerate(folded):
            starts.setdefault(word[:SHORTEST_STEM], []).append(at)
        # A later entry outranks an earlier one, and a name that is kept as it is has no forms.
        for source, target in {tuple(map(fold, one[0])): one for one in entries}.values():
            for begin in (
                starts.get(fold(source[0])[:SHORTEST_STEM], ()) if source != target else ()
            ):
                written = folded[begin : begin + len(source)]
                changed = [
                    pair for pair in zip(source, written, strict=False) if fold(pair[0]) != pair[1]
                ]
                is_whole = len(written) == len(source)
                if is_whole and changed and all(self._is_form(*pair) for pair in changed):
                    yield Term(begin, begin + len(source), target)

    def _is_form(self, given: str, written: str) -> bool:
        """A form with a sense of its own, as "accounting" has beside "account", does not count."""
        base = self._raw.tokenizer.fold(given)
        if (
            _is_acronym(given)
            or base.startswith(written)
            or not self._source.are_forms(base, written)
        ):
            return False
        usual, own = map(self._usual, (base, written))
        if not (usual and own):
            return True
        # Where nouns have capitals, these also tell "named" from "names".
        roots = {(_bare(word)[:_ROOT], word.istitle()) for word, _ in usual}
        return (
            sum(
                share
                for word, share in own
                if any(root in _bare(word) and is_noun == word.istitle() for root, is_noun in roots)
            )
            >= _SAME_SENSE
        )

    def _with_forms(self, term: Term, words: Sequence[str], *, is_inflected: bool) -> Term:
        source = list(map(self._as_stored, words[term.begin : term.end]))
        known = self._evidence.lesson_words(tuple(source))
        known.update(one for word in source for one, _ in self._usual(word))
        kept = _KEPT_IF_INFLECTED if is_inflected else 1 - self._variation(max(source, key=len))
        forms: list[tuple[Words, float]] = [((), 0.0)]
        for word in term.target:
            own = self._forms(word, source, known, kept)
            longer = (
                ((*start, form), score + more) for start, score in forms for form, more in own
            )
            forms = heapq.nlargest(_MOST_FORMS, longer, key=lambda one: (one[1], one[0]))
        return replace(term, forms=tuple(forms)) if len(forms) > 1 else term

    def _forms(
        self, word: str, source: Sequence[str], known: set[str], kept: float
    ) -> list[tuple[str, float]]:
        """The forms of a target word that the corpus has, each with its log probability."""
        is_copy = word.casefold() in map(str.casefold, source)
        if len(word) <= SHORTEST_STEM or is_copy or not (word.islower() or word.istitle()):
            return [(word, 0.0)]
        usual = self._raw.target.truecaser.commonest(word)
        stored = word if self._raw.target.capitalises_nouns or not usual.islower() else usual
        prefix = self._target.prefix(stored)
        near = self._evidence.target_words(prefix, len(word) + LONGEST_ENDING)
        near = sorted({stored, *near, *(one for one in known if one.startswith(prefix))})
        columns = zip(*(self._evidence.probabilities(one, near) for one in source), strict=True)
        seen = dict(zip(near, map(max, columns), strict=True))
        others = [
            one
            for one in near
            if (self._target.are_forms(stored, one) and _keeps_enough(stored, one))
            or (seen[one] >= _SEEN and differ_in_ending(stored, one))
        ]
        priors = {stored: kept} | {one: (1 - kept) / len(others) for one in others}
        weights = {one: seen[one] + _PRIOR_SHARE * prior for one, prior in priors.items()}
        total = sum(weights.values())
        return [(word[0] + one[1:], math.log(weight / total)) for one, weight in weights.items()]

    def _variation(self, word: str) -> float:
        """How often a word's usual translation has another form, as case endings give it."""
        if not (usual := self._usual(word)):
            return _USUAL_VARIATION
        commonest = usual[0][0]
        same = sum(share for one, share in usual if one == commonest)
        others = sum(share for one, share in usual if self._target.are_forms(one, commonest))
        return max(others / (same + others), _LEAST_VARIATION)

    def _usual(self, word: str) -> list[tuple[str, float]]:
        """The longest word of each of a source word's commonest translations, with its share."""
        found = self._evidence.translations(self._as_stored(word))
        return [(max(words, key=len), share) for words, share in found if words]

    def _as_stored(self, word: str) -> str:
        """A source word in lower case if the corpus has it so, since "Windows" is another word."""
        forms = self._raw.source.truecaser.forms(lower := self._raw.source.letters.lower(word))
        return lower if lower in forms else next(iter(forms), word)


def _keeps_enough(word: str, form: str) -> bool:
    """Stemmers join a noun with others, as "Posten" with "Post" and "Poster". It may only grow."""
    return form.startswith(word) if word.istitle() else not word.startswith(form)


def _is_acronym(word: str) -> bool:
    return len(word) > 1 and word.isupper() and word.isalpha()


def _bare(word: str) -> str:
    """A word in lower case and without accents, since inflection may change a stem's vowel."""
    letters = unicodedata.normalize("NFD", word.lower())
    return "".join(one for one in letters if not unicodedata.combining(one))


def _overlap(one: Term, other: Term) -> bool:
    return one.begin < other.end and other.begin < one.end


def _is_within(one: Term, other: Term) -> bool:
    is_shorter = one.end - one.begin < other.end - other.begin
    return is_shorter and other.begin <= one.begin and one.end <= other.end
