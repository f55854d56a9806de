"""Interpolated modified Kneser-Ney smoothing (Chen and Goodman, 1998), a shard at a time.

    p(w | context) = (count - discount) / total + backoff(context) * p(w | shorter context)

N-grams are sharded by context to find totals and backoffs, then by suffix to meet the
probabilities one order down, and last by their own key. A pruned n-gram leaves its whole count to
its context's backoff, as in KenLM's lmplz.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from hiero.lm.estimating.counting import BEGIN_ID, Counts
from hiero.lm.forms import Form
from hiero.lm.ngrams import (
    NO_EXTENSION,
    BackoffModel,
    Section,
    entry_type,
    make_records,
    ngram_type,
    own_key,
    run_starts,
    suffix_key,
)
from hiero.lm.workspace import Workspace
from hiero.work.shards import Batches, Records, Shards

Floats = NDArray[np.float64]

FALLBACK_DISCOUNTS = (0.5, 1.0, 1.5)
_STAGE = "Estimating the language model"


@dataclass(frozen=True)
class Discounts:
    amounts: tuple[float, ...]
    """What is subtracted from a count of one, of two, and of three or more."""
    is_fallback: bool


def estimate_discounts(counts_of_counts: NDArray[np.int64]) -> Discounts:
    """`counts_of_counts[k]` is how many n-grams have the count k, for k up to four."""
    seen = counts_of_counts.tolist()
    if all(seen[1:4]):
        ratio = seen[1] / (seen[1] + 2 * seen[2])
        amounts = tuple(k - (k + 1) * ratio * seen[k + 1] / seen[k] for k in (1, 2, 3))
        if min(amounts) > 0:
            return Discounts(amounts, is_fallback=False)
    return Discounts(FALLBACK_DISCOUNTS, is_fallback=True)


def smooth(
    counts: Counts, form: Form, workspace: Workspace
) -> tuple[BackoffModel, list[Discounts]]:
    """The model, whose sections lie in `workspace`, and the discounts of each order."""
    work, shards = workspace.work, range(counts.by_context[0].count)
    steps = 2 * len(counts.by_context) * len(shards)
    discounts = [estimate_discounts(row) for row in counts.counts_of_counts]
    smoothed = workspace.shards(_smoothed_type(1), len(shards), own_key)
    work.once("unigrams", partial(smoothed.put, 0, smooth_unigrams(counts)))
    sizes = [len(counts.vocabulary)]
    batches: list[Iterator[Records]] = []
    for length, counted in enumerate(counts.by_context, 2):
        share_type = ngram_type(length, share=np.float64, left_over=np.float64)
        tasks = _Interpolation(
            discounts[length - 1],
            form.threshold(length),
            counted,
            smoothed,
            workspace.batches(smoothed.dtype),
            workspace.shards(share_type, len(shards), suffix_key),
            workspace.shards(_smoothed_type(length), len(shards), own_key),
        )
        sizes.append(sum(work.map(_STAGE, tasks.discount, shards, steps, anywhere=True)))
        work.discard(counted.folder, smoothed.folder)
        deque(work.map(_STAGE, tasks.interpolate, shards, steps, anywhere=True), 0)
        work.discard(tasks.by_suffix.folder)
        batches.append(map(_entries, map(tasks.finished_lower.get, shards)))
        smoothed = tasks.smoothed
    batches.append(map(_entries, smoothed.in_order()))
    unigrams = np.concatenate(list(batches[0]))
    batches[0] = iter([unigrams.take(unigrams["words"][:, 0].argsort())])
    return BackoffModel(counts.vocabulary, list(map(Section, sizes, batches))), discounts


def _smoothed_type(length: int) -> np.dtype[np.void]:
    """An n-gram with its probability, not yet a logarithm, and its log10 backoff."""
    return ngram_type(length, prob=np.float64, backoff=np.float32)


def _discount(
    counts: NDArray[np.int64],
    stays: NDArray[np.bool_],
    starts: NDArray[np.intp],
    discounts: Discounts,
) -> tuple[Floats, Floats]:
    """Returns each n-gram's discounted probability, and each context's left-over mass.

    `stays` is False for pruned n-grams, and `starts` gives the first n-gram of each context.
    """
    bands = np.minimum(counts, 3) * stays
    totals = np.add.reduceat(counts, starts)
    # Sums of integers are exact, so the result depends on neither the order of the n-grams nor the
    # memory budget.
    taken = np.add.reduceat(counts * ~stays, starts).astype(np.float64)
    for band, amount in enumerate(discounts.amounts, 1):
        taken += amount * np.add.reduceat(bands == band, starts, dtype=np.int64)
    kept = counts - np.array([0.0, *discounts.amounts])[bands]
    return kept / totals.repeat(np.diff(starts, append=len(counts))), taken / totals


def smooth_unigrams(counted: Counts) -> Records:
    """The unigrams in order of id, with probabilities that are not yet logarithms."""
    counts, discounts = counted.unigrams, estimate_discounts(counted.counts_of_counts[0])
    shares, left_over = _discount(
        counts, np.ones(len(counts), bool), np.zeros(1, np.intp), discounts
    )
    probabilities = shares + left_over / (len(counts) - 1)  # <s> is never predicted.
    probabilities[BEGIN_ID] = 1
    words = np.arange(len(counts))[:, None]
    return make_records(_smoothed_type(1), words=words, prob=probabilities, backoff=NO_EXTENSION)


@dataclass(frozen=True)
class _Interpolation:
    """The tasks that smooth one order, and fill in the backoffs of the order below."""

    discounts: Discounts
    threshold: int
    by_context: Shards
    lower: Shards
    finished_lower: Batches
    """The shards of `lower`, sorted and with their backoffs."""
    by_suffix: Shards
    smoothed: Shards

    def discount(self, shard: int) -> int:
        """Returns how many n-grams of the shard stay."""
        keys, counts = self.by_context.read(shard)
        starts = run_starts(keys)
        stays = counts["seen"] > self.threshold
        shares, left_over = _discount(counts["count"], stays, starts, self.discounts)
        spread = left_over.repeat(np.diff(starts, append=len(keys)))
        ngrams = make_records(
            self.by_suffix.dtype, words=counts["words"], share=shares, left_over=spread
        )
        self.by_suffix.put(shard, ngrams.take(np.flatnonzero(stays)))
        context_keys, contexts = self.lower.read(shard)
        is_extended = np.logical_or.reduceat(stays, starts)
        extended = context_keys.searchsorted(keys[starts[is_extended]])
        contexts["backoff"][extended] = np.log10(left_over[is_extended])
        self.finished_lower.put(shard, contexts)
        return int(stays.sum())

    def interpolate(self, shard: int) -> None:
        keys, ngrams = self.by_suffix.read(shard)
        suffixes = self.finished_lower.get(shard)
        below = suffixes["prob"][own_key(suffixes).searchsorted(keys)]
        probabilities = np.minimum(ngrams["share"] + ngrams["left_over"] * below, 1)
        smoothed = make_records(
            self.smoothed.dtype, words=ngrams["words"], prob=probabilities, backoff=NO_EXTENSION
        )
        self.smoothed.put(shard, smoothed)


def _entries(smoothed: Records) -> Records:
    words, probs = smoothed["words"], np.log10(smoothed["prob"])
    return make_records(
        entry_type(words.shape[1]), words=words, prob=probs, backoff=smoothed["backoff"]
    )
