"""Help in aligning a lesson, whose words the trained aligner may not know."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from hiero.learning.lexicon import KnownWords
from hiero.meaning.polarity import Negators, Polarity
from hiero.pairs import Links
from hiero.store.project.lessons import Lesson

_RULES_COUNT = 20
"""All the rules of one source word together weigh as much as this many observed links."""


def links_in_lessons(
    source: Sequence[str], target: Sequence[str], lessons: Iterable[Lesson]
) -> NDArray[np.float64]:
    """How often earlier lessons linked each source word with each target word."""
    seen = Counter(
        (lesson.source[i], lesson.target[j]) for lesson in lessons for i, j in lesson.links
    )
    return np.array([[seen.get((one, other), 0) for other in target] for one in source], np.float64)


def links_in_rules(
    source: Sequence[str], target: Sequence[str], known: KnownWords
) -> NDArray[np.float64]:
    """Link counts estimated from the rules, for a model that has no aligner's tables."""
    shares = [[known.usual(one).get(other.casefold(), 0) for other in target] for one in source]
    return _RULES_COUNT * np.array(shares, np.float64)


def with_negation_tied(
    source: Sequence[str], target: Sequence[str], links: Links, polarity: Polarity
) -> Links:
    """Links a negator that only one side has to the word that holds its sense on the other.

    No phrase can then take half of the negation, as "valid" would with "ungültig".
    """
    if polarity.source.has_strong(source) == polarity.target.has_strong(target):
        return links
    if polarity.source.has_strong(source):
        return tuple(
            sorted({*links, *_ties(source, target, links, polarity.source, polarity.target)})
        )
    turned = [(j, i) for i, j in links]
    ties = _ties(target, source, turned, polarity.target, polarity.source)
    return tuple(sorted({*links, *((i, j) for j, i in ties)}))


def _ties(
    words: Sequence[str],
    others: Sequence[str],
    links: Sequence[tuple[int, int]],
    own: Negators,
    theirs: Negators,
) -> Iterator[tuple[int, int]]:
    """Without a negative word on the other side, a negator takes the next linked word's links."""
    negative = [j for j, word in enumerate(others) if theirs.has_weak([word])]
    for at in (at for at, word in enumerate(words) if own.is_strong(word)):
        following = min((i for i, _ in links if i > at), default=None)
        is_tied = any((at, j) in links for j in negative)
        partners = negative[:1] or [j for i, j in links if i == following]
        yield from ((at, j) for j in partners if not is_tied)
