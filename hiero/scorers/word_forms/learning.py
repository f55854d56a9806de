"""Finds the forms of each target stem in an aligned corpus, with no knowledge of its languages.

Two words are forms of one stem if they differ only in a short ending, and so do the source words
that they usually translate. The second test parts words that merely look alike.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import permutations

from hiero.pairs import AlignedPair
from hiero.text.morphology.inflection import LONGEST_ENDING, SHORTEST_STEM, differ_in_ending

_MOST_LINKS = 400_000
"""How many distinct pairs of words are counted. It bounds the memory."""
_MOST_FORMS = 12
_MOST_ALIKE = 200
"""How many words that start alike, and translate alike, are compared. It bounds the time."""


def learn_word_forms(pairs: Iterable[AlignedPair]) -> dict[str, list[str]]:
    """For each target word that has other forms, those forms, commonest first."""
    links = _count_links(pairs)
    counts: Counter[str] = Counter()
    usual_source: dict[str, str] = {}
    for (source, target), count in sorted(links.items(), key=lambda link: (-link[1], link[0])):
        counts[target] += count
        usual_source.setdefault(target, source)
    groups = defaultdict(list)
    for word in sorted(counts, key=lambda word: (-counts[word], word)):
        groups[word[:SHORTEST_STEM], usual_source[word][:SHORTEST_STEM]].append(word)
    forms = defaultdict(list)
    for group in groups.values():
        for word, other in permutations(group[:_MOST_ALIKE], 2):
            sources = usual_source[word], usual_source[other]
            are_kin = sources[0] == sources[1] or differ_in_ending(*sources, LONGEST_ENDING)
            # Two names that are merely copied would pass both tests by looking alike.
            are_copies = sources == (word.lower(), other.lower())
            if are_kin and not are_copies and differ_in_ending(word, other, LONGEST_ENDING):
                forms[word].append(other)
    return {word: others[:_MOST_FORMS] for word, others in forms.items()}


def _count_links(pairs: Iterable[AlignedPair]) -> Counter[tuple[str, str]]:
    """Counts (source word in lower case, target word), for the links that can tell of a stem."""
    links: Counter[tuple[str, str]] = Counter()
    for pair in pairs:
        for i, j in pair.alignments[0]:
            link = source, target = pair.source[i].lower(), pair.target[j]
            is_telling = len(target) >= SHORTEST_STEM and target.isalpha() and source.isalpha()
            if is_telling and (len(links) < _MOST_LINKS or link in links):
                links[link] += 1
    return links
