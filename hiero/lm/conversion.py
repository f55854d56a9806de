"""Turning any ARPA file into a KenLM binary that scores the same.

kenlm finds an n-gram by way of its suffixes, and remembers only contexts that are n-grams
themselves. Pruning can remove either, so they are put back as blanks: n-grams with no backoff,
and with the probability that backing off would have given.

IRSTLM's iARPA lists only each n-gram's own share of its probability. What backing off would have
given is added to that, so a blank is just an n-gram whose own share is nothing.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hiero.lm.arpa import ArpaReader
from hiero.lm.forms import Form, exact_form
from hiero.lm.layouts.writing import write_binary
from hiero.lm.ngrams import (
    NO_EXTENSION,
    BackoffModel,
    Section,
    context_key,
    entry_type,
    make_records,
    ngram_type,
    own_key,
    run_starts,
    suffix_key,
)
from hiero.lm.workspace import Workspace, open_workspace
from hiero.resources import Resources
from hiero.work.shards import Records, Shards

_LN_10 = math.log(10)


def convert(
    lines: Iterable[bytes], name: str, output: Path, resources: Resources, form: Form | None
) -> None:
    """Writes the ARPA text `lines` as a KenLM binary. `name` is the file's name for messages.

    If an n-gram is listed twice, its first entry is used. Without a `form`, one that changes no
    score is chosen by size.
    """
    reader = ArpaReader(lines, name)
    with open_workspace(resources) as workspace:
        shard_count = workspace.shard_count(max(reader.counts))
        listed = [
            workspace.shards(entry_type(length), shard_count, own_key)
            for length in range(1, len(reader.counts) + 1)
        ]
        listed[0].put(0, reader.unigrams)
        done = reader.counts[0]
        for number, batch in enumerate(reader.higher_orders(workspace.batch_rows)):
            listed[batch["words"].shape[1] - 1].put(number, batch)
            done += len(batch)
            resources.progress("Reading the language model", done, sum(reader.counts))

        orders = _set_aside_partial(listed, reader.is_intermediate, workspace)
        for lower, order in pairwise(orders):
            _add_backed_off(order, lower.whole, workspace)

        unigrams = np.concatenate(list(orders[0].whole.in_order()))
        sections = [Section(len(unigrams), [unigrams.take(unigrams["words"][:, 0].argsort())])]
        sections += [Section(order.size, order.whole.in_order()) for order in orders[1:]]
        model = BackoffModel(reader.vocabulary, sections)
        write_binary(
            model, output, form or exact_form(reader.counts), workspace, resources.progress
        )


@dataclass
class _Order:
    """The n-grams of one length."""

    whole: Shards
    partial: Shards
    """By suffix, those that still lack the backed-off probability: blanks and iARPA's n-grams."""
    size: int = 0
    has_partial: bool = False


def _set_aside_partial(
    listed: list[Shards], is_intermediate: bool, workspace: Workspace
) -> list[_Order]:
    """Drops repeated n-grams, adds blanks, and clears `NO_EXTENSION` from contexts."""
    count = listed[0].count
    needed = [
        workspace.shards(ngram_type(length, is_context=bool), count, own_key)
        for length in range(1, len(listed) + 1)
    ]
    orders = [
        _Order(
            workspace.shards(one.dtype, count, own_key),
            workspace.shards(one.dtype, count, suffix_key),
        )
        for one in listed
    ]
    for level, order in reversed(list(enumerate(orders))):
        for shard in range(count):
            entries = _complete(listed[level], needed[level], shard)
            is_partial = np.isneginf(entries["prob"]) | (is_intermediate and level > 0)
            order.whole.put(shard, entries[~is_partial])
            order.size += len(entries)
            if is_partial.any():
                order.has_partial = True
                order.partial.put(shard, entries[is_partial])
            if level:
                _require(needed[level - 1], shard, entries["words"][:, :-1], is_context=True)
                _require(needed[level - 1], shard, entries["words"][:, 1:], is_context=False)
        workspace.work.discard(listed[level].folder, needed[level].folder)
    return orders


def _require(needed: Shards, shard: int, words: NDArray[np.uint32], *, is_context: bool) -> None:
    """Records that these n-grams must exist, as contexts or as suffixes of longer n-grams."""
    requests = make_records(needed.dtype, words=words, is_context=is_context)
    keys = own_key(requests)
    order = keys.argsort()
    needed.put(f"{shard}-{is_context}", requests.take(order[run_starts(keys[order])]))


def _complete(listed: Shards, needed: Shards, shard: int) -> Records:
    """Reads a shard of `listed` and of `needed`, and returns each of their n-grams once.

    A needed n-gram that is not listed becomes a blank, with a log probability of -inf.
    """
    listed_keys, entries = listed.read(shard, stable=True)
    needed_keys, requests = needed.read(shard)
    stand_ins = make_records(
        listed.dtype, words=requests["words"], prob=-np.inf, backoff=NO_EXTENSION
    )
    keys = np.concatenate([listed_keys, needed_keys])
    order = keys.argsort(stable=True)
    firsts = order[run_starts(keys[order])]
    entries = np.concatenate([entries, stand_ins]).take(firsts)
    contexts = keys[firsts].searchsorted(needed_keys[requests["is_context"]])
    entries["backoff"][contexts] += 0.0  # Turns NO_EXTENSION, and nothing else, into +0.0.
    return entries


def _add_backed_off(order: _Order, lower: Shards, workspace: Workspace) -> None:
    """Makes the partial n-grams whole, adding p(suffix) × backoff(context) to each probability."""
    if not order.has_partial:
        return
    whole = order.whole
    dtype = np.dtype([*whole.dtype.descr, ("below", np.float32)])
    by_context = workspace.shards(dtype, lower.count, context_key)
    for shard in range(lower.count):
        keys, ngrams = order.partial.read(shard)
        suffix_keys, suffixes = lower.read(shard)
        below = suffixes["prob"][suffix_keys.searchsorted(keys)]
        columns = {name: ngrams[name] for name in ("words", "prob", "backoff")}
        by_context.put(shard, make_records(dtype, **columns, below=below))
    for shard in range(lower.count):
        keys, ngrams = by_context.read(shard)
        context_keys, contexts = lower.read(shard)
        backed_off = ngrams["below"] + contexts["backoff"][context_keys.searchsorted(keys)]
        logs = np.array([ngrams["prob"], backed_off], np.float64) * _LN_10
        prob = np.minimum(np.logaddexp(*logs) / _LN_10, 0)
        entries = make_records(
            whole.dtype, words=ngrams["words"], prob=prob, backoff=ngrams["backoff"]
        )
        whole.put(f"backed-off-{shard}", entries)
