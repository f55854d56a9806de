"""Notices that a lesson changes how a term is translated.

Most of a correction is wording that suits one sentence, and should only influence later ones. A
changed term is forced on every later sentence, so the test is strict: a source word that nearly
always has one translation lacks it here, and in its place is an uncommon word that no other source
word explains. A term may not carry half of a negation, nor overrule the rest of its own update.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice

from hiero._native import HYPHEN, JOINT
from hiero.grammar.symbols import is_word
from hiero.learning.lexicon import KnownWords
from hiero.meaning.polarity import Polarity
from hiero.pairs import AlignedPair
from hiero.search.examples import Words
from hiero.store.project.lessons import Lesson

_LONGEST_TERM = 3
_MOST_TERMS = 4
"""A lesson that rewords more words than this, and over a third of its content words, is a free
translation and sets no terms."""
_FREE_RATIO, _FREE_WORDS = 2, 2
"""A lesson sets no terms if its target has more words than the first number times its source's,
plus the second number."""
_SETTLED = 0.6, 0.85
"""The least shares of its translations that make a word's translation settled: that of the usual
word alone, and that with its inflections and compounds."""
_SETTLED_NOUN = 0.4, 0.7
"""Lower shares for a word whose capitalised translations mark it as a noun, since nouns are seldom
reworded by chance."""
_USUAL = 0.15
"""A target word with a larger share of a source word's translations is not a change."""
_PLAINLY_USUAL = 0.3
"""A source word that gives some target word a higher probability has its usual translation."""
_ACCOUNTED = 0.05
"""A target word with a larger share of another source word's translations belongs to that word."""
_NEARBY = 2
"""The distance in words within which the aligner may have confused a term with its neighbour."""
_SHORT_LESSON, _IN_PLACE = 8, 4
"""In a lesson of more content words than the first number, a translation that the aligner did not
link must stand within the second number of words of the term's own place."""
_PRECEDENTS = 4
"""How many of an update's earlier lessons with a term's source have a vote on the term."""
_STEM = 4
"""The least length of a stem, by which related words are recognised."""
_COMMON_SOURCE = 0.04
"""A short source word that is in at least this share of the pairs is a function word."""
_COMMON_TARGET = 0.006
"""A target word that is in at least this share of the pairs is never taken for a new term."""
_RARE_TARGET = 0.002
"""A stricter `_COMMON_TARGET`, for a word that the aligner did not link to the term."""
_LEAST_INVERSE_PROBABILITY = 0.4
"""The least p(source word | its usual translation) for a term. Function words seldom reach it."""

Earlier = Callable[[Sequence[str]], Iterable[Lesson]]
"""Gives the same update's lessons that have any of some source words, latest first."""


def changed_terms(
    pair: AlignedPair,
    standing: Mapping[Words, Words],
    earlier: Earlier,
    known: KnownWords,
    polarity: Polarity | None,
) -> dict[Words, Words]:
    """The new target of each term that a lesson changes, by its case-folded source.

    `standing` holds the terms that earlier lessons set. An empty target ends one of those.
    """
    lesson = _Lesson(pair, known, polarity)
    present = {source: spans for source in standing if (spans := _spans(lesson.source, source))}
    ended: dict[Words, Words] = {
        source: () for source in present if not lesson.says(max(standing[source], key=len))
    }
    kept = {at for source in present.keys() - ended for span in present[source] for at in span}
    dropped = {span.start for source in ended for span in present[source] if len(span) == 1}
    missing = [
        at for at in lesson.content if at in dropped or (at not in kept and lesson.lacks_usual(at))
    ]
    reworded = len({lesson.source[at] for at in missing})
    if reworded > max(_MOST_TERMS, len(lesson.content) // 3) or _is_expanded(pair):
        return ended
    found = filter(None, map(lesson.replacement, reversed(missing)))
    return ended | dict(term for term in found if not lesson.is_outvoted(*term, earlier))


class _Lesson:
    """One taught pair, compared with what the model knew. Positions count its words."""

    def __init__(self, pair: AlignedPair, known: KnownWords, polarity: Polarity | None) -> None:
        self._polarity = polarity
        self.source = tuple(map(str.casefold, pair.source))
        self._target = tuple(map(str.casefold, pair.target))
        self._pair, self._known, self._links = pair, known, pair.alignments[0]
        rates, self._target_rates = known.frequencies(pair.source, pair.target)
        words = [word for word in pair.target if is_word(word)]
        self._likeliest = known.likeliest(pair.source, words)
        self.content = [
            at
            for at, word in enumerate(pair.source)
            if is_word(word) and (len(word.encode()) >= _STEM or rates[at] < _COMMON_SOURCE)
        ]

    def says(self, word: str, among: Iterable[int] | None = None) -> bool:
        """Whether the target has `word` or a related word, at the positions `among` if given."""
        said = self._target if among is None else (self._target[at] for at in among)
        return _says(said, word)

    def lacks_usual(self, at: int) -> bool:
        """Whether this source word has a settled translation that the lesson does not use."""
        if self._likeliest[at] > _PLAINLY_USUAL:  # Most words' rules need not be read.
            return False
        usual = self._known.main_words(self._pair.source[at])
        words = [word for word in usual if usual[word] > _USUAL and is_word(word)]
        alone, in_all = _SETTLED_NOUN if self._is_noun(at) else _SETTLED
        main = (word for word in words if usual[word] >= alone)
        if not any(_share(word, self._usual(at)) >= in_all for word in main):
            return False
        if self._known.inverse_probability(self._pair.source[at]) < _LEAST_INVERSE_PROBABILITY:
            return False
        # If the word is linked to a new translation, its usual one does not count where it
        # translates another source word, as in a compound.
        has_own = any(self._is_new(j, at) for j in self._targets_of(at))
        others = {j for i, j in self._links if i != at and has_own} - self._targets_of(at)
        among = [j for j in range(len(self._target)) if j not in others]
        return not any(self.says(word, among) for word in words)

    def replacement(self, at: int) -> tuple[Words, Words] | None:
        """The source term around the word at `at` and its new target, if the lesson gives one."""
        new = [j for j in self._targets_of(at) if self._is_new(j, at)] or self._misaligned(at)
        if not new:
            return None
        # Other source words linked to the new word join the term, unless translated elsewhere.
        sharing = (i for i, j in self._links if j in new and i in self.content)
        alike = (i for i in sharing if self._is_noun(i) or not self._is_noun(at))
        sources = _hull([at, *(i for i in alike if not self._is_accounted_for(i))])
        targets = self._whole(_hull(new), sources)
        if self._carries_negation(sources, targets):
            return None
        source, target = self.source[sources], self._pair.target[targets]
        parts = tuple(word for word in target if word not in (JOINT, HYPHEN))
        fits = max(len(source), len(parts)) <= _LONGEST_TERM
        return (source, target) if fits and all(map(is_word, source + parts)) else None

    def is_outvoted(self, source: Words, target: Words, earlier: Earlier) -> bool:
        """Whether most of the update's latest lessons with a term's source lack its new target.

        A catalogue's order says nothing about which wording is the newer, so one odd entry near
        its end must not set a term. This lesson has a vote too, and wins a tie.
        """
        spellings = [source[0], *(one for one in self._pair.source if one.casefold() == source[0])]
        others = (one for one in earlier(spellings) if one.source != self._pair.source)
        voters = (one for one in others if _spans(tuple(map(str.casefold, one.source)), source))
        word = max(target, key=len)
        votes = [_says(map(str.casefold, one.target), word) for one in islice(voters, _PRECEDENTS)]
        return votes.count(False) > votes.count(True) + 1

    def _carries_negation(self, sources: slice, targets: slice) -> bool:
        """Whether the term may be right only beside a negator, as "not valid" gives "ungültig"."""
        polarity, source, target = self._polarity, self._pair.source, self._pair.target
        if polarity is None:
            return False
        rest = (
            words[: term.start] + words[term.stop :]
            for words, term in ((source, sources), (target, targets))
        )
        return not (polarity.is_kept(source[sources], target[targets]) and polarity.is_kept(*rest))

    def _whole(self, targets: slice, sources: slice) -> slice:
        """Widens `targets` to the whole compound, but not over parts linked outside `sources`."""
        taken = {j for i, j in self._links if not sources.start <= i < sources.stop}
        words, start, stop = self._target, targets.start, targets.stop
        while start > 1 and words[start - 1] in (JOINT, HYPHEN) and start - 2 not in taken:
            start -= 2
        while stop + 1 < len(words) and words[stop] in (JOINT, HYPHEN) and stop + 1 not in taken:
            stop += 2
        return slice(start, stop)

    def _misaligned(self, at: int) -> list[int]:
        """Finds the term's new translation when the aligner knew too little to link it."""
        taken = {j for i, j in self._links if i != at and self._could_own(i, at)}
        # A word that is commoner in lower case has its capital from its position.
        rates = zip(self._target_rates, self._known.frequencies((), self._target)[1], strict=True)
        rare = (j for j, (rate, lower) in enumerate(rates) if lower <= rate < _RARE_TARGET)
        new = [j for j in rare if j not in taken and self._is_new(j, at)]
        if len({self._target[j] for j in new}) != 1:
            return []
        distance = abs(at - new[0] * len(self.source) / len(self._target))
        return new[:1] if len(self.content) <= _SHORT_LESSON or distance < _IN_PLACE else []

    def _could_own(self, other: int, term: int) -> bool:
        """Whether the word linked to source position `other` may really be its translation."""
        if self._is_noun(term):
            return self._is_noun(other) and not self._is_accounted_for(other)
        return abs(other - term) > _NEARBY or not self._is_accounted_for(other)

    def _targets_of(self, at: int) -> set[int]:
        return {j for i, j in self._links if i == at}

    def _is_new(self, position: int, term: int) -> bool:
        """Whether this target word is uncommon, and no usual translation of any source word."""
        word = self._target[position]
        if not is_word(word) or self._target_rates[position] >= _COMMON_TARGET:
            return False
        if self._is_noun(term) and not self._pair.target[position][0].isupper():
            return False
        return not any(
            _are_related(word, self.source[at])
            or _share(word, self._usual(at))
            > (_USUAL if self.source[at] == self.source[term] else _ACCOUNTED)
            for at in self.content
        )

    def _is_accounted_for(self, at: int) -> bool:
        usual = self._usual(at)
        return any(usual.get(word, 0) > _ACCOUNTED for word in filter(is_word, self._target))

    def _is_noun(self, at: int) -> bool:
        """Whether the source word's translations are capitalised, as German nouns are."""
        return self._known.is_capitalised(self._pair.source[at])

    def _usual(self, at: int) -> Mapping[str, float]:
        return self._known.usual(self._pair.source[at])


def _is_expanded(pair: AlignedPair) -> bool:
    source, target = (sum(map(is_word, side)) for side in (pair.source, pair.target))
    return target > _FREE_RATIO * source + _FREE_WORDS


def _says(folded: Iterable[str], word: str) -> bool:
    return any(is_word(one) and _are_related(word.casefold(), one) for one in folded)


def _spans(words: Words, phrase: Words) -> list[range]:
    spans = (range(at, at + len(phrase)) for at in range(len(words)))
    return [span for span in spans if words[span.start : span.stop] == phrase]


def _hull(positions: Sequence[int]) -> slice:
    return slice(min(positions), max(positions) + 1)


def _share(word: str, usual: Mapping[str, float]) -> float:
    return sum(usual[other] for other in _relatives(word, usual))


def _relatives(word: str, others: Iterable[str]) -> list[str]:
    stem = word[: _STEM - 1]
    return [one for one in others if (stem in one or one in word) and _are_related(word, one)]


def _are_related(one: str, other: str) -> bool:
    """Whether the words look like two forms of one word, or a word and its compound."""
    short, long = (one, other) if len(one) < len(other) else (other, one)
    if len(short.encode()) < _STEM:
        return short == long or (len(short) == _STEM - 1 and short in (long[:-1], long[:-2]))
    return short in long or long.startswith(short[: max(_STEM, len(short) - 2)])
