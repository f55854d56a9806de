"""A bounded, repeatable sample of a corpus."""

import heapq
import random
from collections.abc import Callable, Iterable
from typing import TypeVar

Item = TypeVar("Item")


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
