"""Prefers translations that have at most so many words."""

from collections.abc import Callable

from hiero.search.results import NBest

_CONSIDERED = 50


def within_limit(search: Callable[[int], NBest], size: int, max_words: int) -> NBest:
    """Up to `size` translations that fit, or the usual ones if none does. Zero is no limit."""
    if not max_words:
        return search(size)
    found = search(max(size, _CONSIDERED))
    fitting = [one for one in found.hypotheses if len(one.tokens) <= max_words]
    return found.holding(fitting or found.hypotheses).first(size)
