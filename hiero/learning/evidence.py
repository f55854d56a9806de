"""Extra link counts for aligning a lesson, whose words the trained aligner may not know."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from hiero.learning.lexicon import KnownWords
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
