"""Counters of a bounded size."""

from collections import Counter
from typing import TypeVar

Key = TypeVar("Key")


def add_within(counts: Counter[Key], more: Counter[Key], most: int) -> None:
    """Adds `more` to the counts, but takes no new key once they have `most`."""
    for key, count in more.items():
        if len(counts) < most or key in counts:
            counts[key] += count
