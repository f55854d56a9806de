"""A language model's form (layout, quantisation and pruning), and choosing it by size."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from hiero.errors import InputError

Layout = Literal["probing", "trie"]

VALUE_BITS = range(4, 13)
MOST_PROBING_NGRAMS = 3_000_000
"""A model with up to this many n-grams, about 65 MB, gets the probing layout, which is fastest."""
_MOST_UNPRUNED_NGRAMS = 10_000_000
_SHORTEST_PRUNED = 3
_BITS = 8


@dataclass(frozen=True)
class Form:
    layout: Layout = "probing"
    bits: int | None = None
    """The bits for each quantised probability and backoff in a trie. None keeps them exact."""
    prune: tuple[int, ...] = ()
    """For each length from unigrams up, n-grams seen this often or less are left out. The last
    threshold also applies to all longer n-grams."""

    def __post_init__(self) -> None:
        if self.bits is not None and self.layout != "trie":
            raise InputError("only the trie layout can be quantised")
        if self.bits is not None and self.bits not in VALUE_BITS:
            raise InputError(f"a quantised value has {VALUE_BITS[0]} to {VALUE_BITS[-1]} bits")
        if self.prune and self.prune[0] != 0:
            raise InputError("words cannot be pruned, so the first threshold must be 0")
        if any(shorter > longer for shorter, longer in pairwise(self.prune)):
            raise InputError("a pruning threshold cannot be less than the one before it")

    def threshold(self, length: int) -> int:
        return self.prune[:length][-1] if self.prune else 0

    def __str__(self) -> str:
        words = [f"{self.bits}-bit trie" if self.bits else self.layout]
        if any(self.prune):
            words.append(f"pruned at {','.join(map(str, self.prune))}")
        return ", ".join(words)


def exact_form(counts: Sequence[int]) -> Form:
    """A form that changes no score, for a model with `counts` n-grams of each length."""
    return Form("probing" if sum(counts) <= MOST_PROBING_NGRAMS else "trie")


def form_by_size(
    counts: Sequence[int], singletons: Sequence[int], most_ngrams: int = _MOST_UNPRUNED_NGRAMS
) -> Form:
    """Chooses a form from the numbers of n-grams, and of n-grams seen once, of each length.

    A large model is quantised. While it has more than `most_ngrams`, it also loses the n-grams that
    were seen once, from the longest down to trigrams.
    """
    if sum(counts) <= MOST_PROBING_NGRAMS:
        return Form()
    whole = len(counts)
    while whole >= _SHORTEST_PRUNED and (sum(counts) - sum(singletons[whole:]) > most_ngrams):
        whole -= 1
    return Form("trie", _BITS, (*[0] * whole, 1) if whole < len(counts) else ())
