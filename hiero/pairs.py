"""Sentence pairs as the grammar sees them: tokenised and aligned."""

from dataclasses import dataclass

Links = tuple[tuple[int, int], ...]
"""Sorted, distinct (source position, target position) pairs, counted from zero."""

MAX_PAIR_WORDS = 100
"""A pair with a longer side is skipped in training."""


@dataclass(frozen=True, slots=True)
class AlignedPair:
    """One training example, counted `weight` times and shared equally among its alignments."""

    source: tuple[str, ...]
    target: tuple[str, ...]
    alignments: tuple[Links, ...]
    tree: str | None = None
    """Penn brackets over `source`, for models that take trees."""
    weight: int = 1


def with_fixed_links(links: Links, fixed_links: Links) -> Links:
    """Adds links that are certain, and drops every other link of the words that they join."""
    if not fixed_links:
        return links
    sources, targets = map(set, zip(*fixed_links, strict=True))
    others = [link for link in links if link[0] not in sources and link[1] not in targets]
    return tuple(sorted([*fixed_links, *others]))


def format_links(links: Links) -> str:
    return " ".join(f"{source}-{target}" for source, target in links)
