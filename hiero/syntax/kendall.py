"""How nearly an alignment keeps the order of the words."""

from itertools import combinations

from hiero.pairs import Links


def kendall_tau(links: Links) -> float | None:
    """Kendall's tau of an alignment: 1 if no two links cross, and -1 if all do.

    Links that share a word are not compared. Returns None if that leaves nothing to compare.
    """
    products = [
        (s - other_s) * (t - other_t) for (s, t), (other_s, other_t) in combinations(links, 2)
    ]
    signs = [1 if product > 0 else -1 for product in products if product]
    return sum(signs) / len(signs) if signs else None
