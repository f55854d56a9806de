"""Finds compounds: the words whose parts translate different words of their sentences' sources."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from hiero.text.morphology.cooccurrence import Cooccurrence, stem

_MIN_PART = 3
"""The fewest letters in a part."""
_MAX_LINK = 2
"""The most letters that a word may gain or lose before another part."""
_MAX_LETTERS = 50
_MAX_READINGS = 50
_CHECKED_OCCURRENCES = 20
_MIN_EXPLAINED_SHARE = 0.3
"""A split must fit the source in at least this share of the word's occurrences."""
_MAX_DISTANCE = 3
"""The greatest distance between the source words that two neighbouring parts translate."""
_MAX_RARER = 2
"""A word this many times commoner than its parts stays whole (Koehn and Knight, 2003)."""
_MIN_COMPOUND_SHARE = 0.03
"""Nothing is split unless more than this share of the vocabulary is compounds.

German, Dutch and Finnish have over 0.1, and English and French under 0.01.
"""
_MIN_LINK_SHARE = 0.015
"""Linking letters are accepted if at least this share of the modifiers have them."""
_RARE = 8
_MANY_USES = 5


class Part(NamedTuple):
    """A part of a compound, as it is written there and as a word on its own."""

    written: str
    word: str

    @property
    def link(self) -> tuple[str, str]:
        """The letters that the word loses, and those that it gains."""
        size = min(map(len, self))
        return self.word[size:], self.written[size:]


_Reading = tuple[Part, ...]


class Splitter:
    """Splits the words of a target vocabulary. All are in lower case but the values of `forms`."""

    def __init__(
        self,
        evidence: Cooccurrence,
        forms: Mapping[str, Sequence[str]],
        function_words: Collection[str],
    ) -> None:
        self._evidence, self._forms, self._function_words = evidence, forms, function_words
        self._longer: dict[str, list[str]] = defaultdict(list)
        for word in evidence.counts:
            for size in range(max(len(word) - _MAX_LINK, _MIN_PART + 1), len(word)):
                self._longer[word[:size]].append(word)

    def closed(self) -> dict[str, _Reading]:
        """The parts of each compound that has no hyphen, even inside a hyphenated word.

        The result is empty for a language that makes few compounds.
        """
        counts = self._evidence.counts
        pieces = [
            (piece, word)
            for word in counts
            for piece in word.split("-")
            if piece.isalpha() and len(piece) <= _MAX_LETTERS
        ]
        options = {piece: found for piece, word in pieces if (found := self._options(piece, word))}
        # A short last part may be an ending that happens to be a word.
        sure = [found[0] for found in options.values() if len(found[0][-1].word) > _MIN_PART]
        if len(sure) <= _MIN_COMPOUND_SHARE * len(counts):
            return {}
        modifiers = {part for reading in sure for part in reading[:-1]}
        links = Counter(part.link for part in modifiers)
        usual = {link for link in links if links[link] >= _MIN_LINK_SHARE * len(modifiers)}
        closed = {
            piece: reading
            for piece, found in options.items()
            for reading in reversed(found)
            if usual.issuperset(part.link for part in reading)
        }
        rare = {piece: 0 for piece, _ in pieces if counts[piece] <= _RARE and piece not in closed}
        return closed | self._by_analogy(closed, rare)

    def is_hyphenated(self, word: str) -> bool:
        """Whether a word with hyphens is made of its pieces' meanings, or starts with a name."""
        pieces, occurrence = word.split("-"), self._evidence.occurrences(word)[0]
        return min(map(len, pieces)) > 1 and (
            self._explain(pieces[-1:], occurrence) or stem(pieces[0]) in occurrence
        )

    def _options(self, piece: str, word: str) -> list[_Reading]:
        """The splits of `piece` that fit the sources of the `word` that holds it, best first."""
        occurrences = self._evidence.occurrences(word)[:_CHECKED_OCCURRENCES]
        seen = {other for occurrence in occurrences for other in occurrence}
        counts, options = self._evidence.counts, []
        for reading in islice(self._readings(piece, seen, is_last=True), _MAX_READINGS):
            parts = [part.word for part in reading]
            commonness = sum(math.log(1 + counts[part]) for part in parts)
            if parts[1:] and _MAX_RARER * math.exp(commonness / len(parts)) >= counts[piece]:
                explained = sum(self._explain(parts, occurrence) for occurrence in occurrences)
                if explained >= _MIN_EXPLAINED_SHARE * len(occurrences):
                    options.append((explained * commonness, reading))
        return [reading for _, reading in sorted(options, reverse=True)]

    def _readings(self, text: str, seen: set[str], is_last: bool) -> Iterator[_Reading]:
        """The ways to cut `text` into known words that each have a translation in `seen`."""
        for start in (0, *range(_MIN_PART, len(text) - _MIN_PART + 1)):
            written = text[start:]
            for word in [written] if is_last else self._bases(written):
                if self._is_part(word) and not seen.isdisjoint(self._evidence.translations(word)):
                    for before in self._readings(text[:start], seen, False) if start else [()]:
                        yield *before, Part(written, word)

    def _bases(self, written: str) -> list[str]:
        """The words that may be spelled as `written` before another part."""
        shorter = (written[:-size] for size in range(1, _MAX_LINK + 1))
        return [written, *shorter, *self._longer.get(written, ())]

    def _is_part(self, word: str) -> bool:
        is_known = len(word) >= _MIN_PART and word in self._evidence.counts
        return is_known and word not in self._function_words

    def _explain(self, parts: Sequence[str], occurrence: Sequence[str]) -> bool:
        """Whether each part translates a source word of its own, and those stand close together."""
        places: list[int] = []
        for part in reversed(parts):
            found = (
                occurrence.index(one)
                for one in self._evidence.translations(part)
                if one in occurrence
            )
            near = (at for at in found if not places or abs(at - places[-1]) <= _MAX_DISTANCE)
            place = next((at for at in near if at not in places), None)
            if place is None:
                return False
            places.append(place)
        return True

    def _by_analogy(
        self, closed: Mapping[str, _Reading], words: Iterable[str]
    ) -> dict[str, _Reading]:
        """Splits freely translated `words` whose start or end is a part of other compounds."""
        modifiers = Counter(part for reading in closed.values() for part in reading[:-1])
        starts = {part.written: part for part, _ in reversed(modifiers.most_common())}
        heads = Counter(reading[-1].word for reading in closed.values())
        found: dict[str, _Reading] = {}
        for word in sorted(words, key=len):
            options = []
            for at in range(_MIN_PART + 1, len(word) - _MIN_PART + 1):
                start, end = word[:at], word[at:]
                first = starts.get(start) or Part(start, start)
                rest = closed.get(end) or found.get(end) or (Part(end, end),)
                head = rest[-1].word
                fewer, more = sorted((modifiers[first], heads[head]))
                is_likely = (
                    more >= _MANY_USES and self._is_part(first.word) and len(end) > _MIN_PART
                )
                if (is_likely or (fewer and more > 1)) and self._may_end(word, head):
                    options.append((fewer, more, (first, *rest)))
            if options:
                found[word] = max(options)[2]
        return found

    def _may_end(self, word: str, head: str) -> bool:
        cases = {self._forms[one][0][0].isupper() for one in (word, head) if one in self._forms}
        return self._is_part(head) and len(cases) == 1
