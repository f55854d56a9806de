"""Seeded trees and alignments."""

import random
from collections.abc import Sequence

from hiero.pairs import Links
from hiero.syntax.tree import Tree

PHRASES = ("S", "NP", "VP", "PP")
TAGS = ("NN", "VB", "IN")


def random_tree(rng: random.Random, words: Sequence[str], phrases=PHRASES, tags=TAGS) -> Tree:
    """A tree over `words`, with nodes of one to four children."""
    if len(words) == 1 and rng.random() < 0.8:
        return Tree(rng.choice(tags), (words[0],))
    width = min(len(words), rng.choice((1, 2, 2, 2, 2, 3, 3, 4)))
    cuts = [0, *sorted(rng.sample(range(1, len(words)), width - 1)), len(words)]
    children = [random_tree(rng, words[cuts[i] : cuts[i + 1]], phrases, tags) for i in range(width)]
    return Tree(rng.choice(phrases), tuple(children))


def random_links(rng: random.Random, source_length: int, target_length: int) -> Links:
    count = rng.randint(1, max(source_length, target_length))
    links = {(rng.randrange(source_length), rng.randrange(target_length)) for _ in range(count)}
    return tuple(sorted(links))
