"""Tells the inflected forms of one word, by Snowball's stems and the length of their endings."""

import Stemmer
from rapidfuzz.distance import Prefix

SHORTEST_STEM, LONGEST_ENDING = 3, 3
_SHORT_ENDING = 2
"""The longest ending where no stemmer confirms that two words are related."""


class Inflection:
    def __init__(self, language: str) -> None:
        try:
            self._stemmer = Stemmer.Stemmer(language, 0)
        except KeyError:
            self._stemmer = None

    def prefix(self, word: str) -> str:
        """The letters with which a word's other forms start."""
        stem = self._stemmer.stemWord(word.lower()) if self._stemmer else word.lower()
        stable = min(Prefix.similarity(word.lower(), stem) - 1, len(word) - _SHORT_ENDING)
        return word[: max(stable, SHORTEST_STEM)]

    def are_forms(self, one: str, other: str) -> bool:
        """Whether two different words, which are in the same case, have one stem."""
        if self._stemmer is None:
            return differ_in_ending(one, other, _SHORT_ENDING)
        stems = self._stemmer.stemWords([one.lower(), other.lower()])
        return stems[0] == stems[1] and differ_in_ending(one, other, LONGEST_ENDING)


def differ_in_ending(one: str, other: str, longest: int = _SHORT_ENDING) -> bool:
    shared = Prefix.similarity(one, other)
    are_words = one != other and (one + other).isalpha()
    return are_words and shared >= max(SHORTEST_STEM, len(one) - longest, len(other) - longest)
