"""Turning any ARPA file into a KenLM binary that scores the same.

kenlm finds an n-gram by way of its suffixes, and remembers only contexts that are n-grams
themselves. Pruning can remove either, so they are put back as blanks: n-grams with no backoff,
and with the probability that backing off would have given.

IRSTLM's iARPA lists only each n-gram's own share of its probability. What backing off would have
given is added to that, so a blank is just an n-gram whose own share is nothing.
"""

import math
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hiero.lm.arpa import ArpaReader
from hiero.lm.forms import Form, exact_form
from hiero.lm.layouts.writing import write_binary
from hiero.lm.ngrams import (
    NO_EXTENSION,
    BackoffModel,
    Records,
    Section,
    context_key,
    entry_type,
    make_records,
    ngram_type,
    own_key,
    run_starts,
    suffix_key,
)
from hiero.lm.shards import Shards, Workspace, open_workspace
from hiero.resources import Resources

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
        orders = [
            Shards(workspace, shard_count, entry_type(length), own_key)
            for length in range(1, len(reader.counts) + 1)
        ]
        orders[0].add(reader.unigrams)
        done = reader.counts[0]
        for batch in reader.higher_orders(workspace.batch_rows):
            orders[batch["words"].shape[1] - 1].add(batch)
            done += len(batch)
            resources.progress("Reading the language model", done, sum(reader.counts))

        partial = _set_aside_partial(orders, reader.is_intermediate, workspace)
        for length in range(2, len(orders) + 1):
            _add_backed_off(partial[length], orders[length - 2], orders[length - 1], workspace)

        unigrams = np.concatenate(list(orders[0].drain()))
        sections = [Section(len(unigrams), [unigrams.take(unigrams["words"][:, 0].argsort())])]
        sections += [Section(len(shards), shards.drain()) for shards in orders[1:]]
        model = BackoffModel(reader.vocabulary, sections)
        write_binary(
            model, output, form or exact_form(reader.counts), workspace, resources.progress
        )


def _set_aside_partial(
    orders: list[Shards], is_intermediate: bool, workspace: Workspace
) -> dict[int, Shards]:
    """Drops repeated n-grams, adds blanks, and clears `NO_EXTENSION` from contexts.

    Blanks and iARPA's n-grams still lack the backed-off probability. They are moved out of `orders`
    and returned by length, keyed by suffix.
    """
    shard_count = orders[0].count
    needed = {
        length: Shards(workspace, shard_count, ngram_type(length, is_context=bool), own_key)
        for length in range(1, len(orders) + 1)
    }
    partial = {}
    for length in range(len(orders), 0, -1):
        listed = orders[length - 1]
        partial[length] = Shards(workspace, shard_count, listed.dtype, suffix_key)
        for shard in range(shard_count):
            entries = _complete(listed, needed[length], shard)
            is_partial = np.isneginf(entries["prob"]) | (is_intermediate and length > 1)
            listed.add(entries[~is_partial])
            if length > 1:
                partial[length].add(entries[is_partial])
                _require(needed[length - 1], entries["words"][:, :-1], is_context=True)
                _require(needed[length - 1], entries["words"][:, 1:], is_context=False)
    return partial


def _require(needed: Shards, words: NDArray[np.uint32], *, is_context: bool) -> None:
    """Records that these n-grams must exist, as contexts or as suffixes of longer n-grams."""
    requests = make_records(needed.dtype, words=words, is_context=is_context)
    keys = own_key(requests)
    order = keys.argsort()
    needed.add(requests.take(order[run_starts(keys[order])]))


def _complete(listed: Shards, needed: Shards, shard: int) -> Records:
    """Pops a shard of `listed` and of `needed`, and returns each of their n-grams once.

    A needed n-gram that is not listed becomes a blank, with a log probability of -inf.
    """
    listed_keys, entries = listed.pop(shard, stable=True)
    needed_keys, requests = needed.pop(shard)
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


def _add_backed_off(by_suffix: Shards, lower: Shards, listed: Shards, workspace: Workspace) -> None:
    """Moves n-grams to `listed`, adding p(suffix) × backoff(context) to each probability."""
    if not len(by_suffix):
        return
    dtype = np.dtype([*listed.dtype.descr, ("below", np.float32)])
    by_context = Shards(workspace, lower.count, dtype, context_key)
    for shard in range(lower.count):
        keys, ngrams = by_suffix.pop(shard)
        suffix_keys, suffixes = lower.read(shard)
        below = suffixes["prob"][suffix_keys.searchsorted(keys)]
        columns = {name: ngrams[name] for name in ("words", "prob", "backoff")}
        by_context.add(make_records(dtype, **columns, below=below))
    for shard in range(lower.count):
        keys, ngrams = by_context.pop(shard)
        context_keys, contexts = lower.read(shard)
        backed_off = ngrams["below"] + contexts["backoff"][context_keys.searchsorted(keys)]
        logs = np.array([ngrams["prob"], backed_off], np.float64) * _LN_10
        prob = np.minimum(np.logaddexp(*logs) / _LN_10, 0)
        listed.add(
            make_records(listed.dtype, words=ngrams["words"], prob=prob, backoff=ngrams["backoff"])
        )
