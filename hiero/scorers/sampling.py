"""A bounded, repeatable sample of a corpus."""

import heapq
import random
from collections.abc import Callable, Iterable
from typing import TypeVar

from hiero.resources import Resources

Item = TypeVar("Item")

_HELD_BESIDES = 170 << 20
"""The bytes of the interpreter, the open model, and a network with its optimiser."""
_LEAST_SHARE = 20
"""However little the memory, a sample is at least this fraction (1/20) of the size wanted."""


def affordable(words: int, bytes_per_word: int, resources: Resources) -> int:
    """How large a sample of at most `words` can be learned from within the memory."""
    fitting = (resources.memory - _HELD_BESIDES) // bytes_per_word
    return min(max(fitting, words // _LEAST_SHARE), words)


def sample(items: Iterable[Item], size_of: Callable[[Item], int], limit: int) -> list[Item]:
    """A uniform sample, in random order, whose sizes add up to at most `limit`."""
    draw = random.Random(0).random
    kept: list[tuple[float, int, Item]] = []
    total = 0
    threshold = 0.0
    for number, item in enumerate(items):
        priority = draw()
        if priority < threshold or not 0 < size_of(item) <= limit:
            continue
        heapq.heappush(kept, (priority, number, item))
        total += size_of(item)
        while total > limit:
            threshold, _, dropped = heapq.heappop(kept)
            total -= size_of(dropped)
    return [item for _, _, item in sorted(kept)]
