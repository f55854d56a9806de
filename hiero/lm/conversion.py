"""Turning any ARPA file into a KenLM binary that scores the same.

kenlm finds an n-gram by way of its suffixes, and remembers only contexts that are n-grams
themselves. Pruning can remove either, so they are put back as blanks: n-grams with no backoff,
and with the probability that backing off would have given.
"""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from hiero.lm.arpa import ArpaReader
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
from hiero.lm.probing import write_binary
from hiero.lm.shards import Shards, Workspace, open_workspace
from hiero.resources import Resources


def convert(lines: Iterable[bytes], name: str, output: Path, resources: Resources) -> None:
    """Of an n-gram that is listed twice, the first entry holds."""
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

        blanks = _find_blanks(orders, workspace)
        for length in range(2, len(orders)):
            _fill_blanks(blanks[length], orders[length - 2], orders[length - 1], workspace)

        unigrams = np.concatenate(list(orders[0].drain()))
        sections = [Section(len(unigrams), [unigrams.take(unigrams["words"][:, 0].argsort())])]
        sections += [Section(len(shards), shards.drain()) for shards in orders[1:]]
        model = BackoffModel(reader.vocabulary, sections)
        write_binary(model, output, workspace, resources.progress)


def _find_blanks(orders: list[Shards], workspace: Workspace) -> dict[int, Shards]:
    """Drops repeats, marks contexts, and returns the missing n-grams by length, keyed by suffix."""
    shard_count = orders[0].count
    needed = {
        length: Shards(workspace, shard_count, ngram_type(length, is_context=bool), own_key)
        for length in range(1, len(orders) + 1)
    }
    blanks = {}
    for length in range(len(orders), 0, -1):
        listed = orders[length - 1]
        blanks[length] = Shards(workspace, shard_count, listed.dtype, suffix_key)
        for shard in range(shard_count):
            entries = _complete(listed, needed[length], shard)
            is_blank = np.isnan(entries["prob"])
            listed.add(entries[~is_blank])
            if length > 1:
                blanks[length].add(entries[is_blank])
                _require(needed[length - 1], entries["words"][:, :-1], is_context=True)
                _require(needed[length - 1], entries["words"][:, 1:], is_context=False)
    return blanks


def _require(needed: Shards, words: NDArray[np.uint32], *, is_context: bool) -> None:
    requests = make_records(needed.dtype, words=words, is_context=is_context)
    keys = own_key(requests)
    order = keys.argsort()
    needed.add(requests.take(order[run_starts(keys[order])]))


def _complete(listed: Shards, needed: Shards, shard: int) -> Records:
    """Pops one shard of both, and returns each n-gram once; a blank's probability is NaN."""
    listed_keys, entries = listed.pop(shard, stable=True)
    needed_keys, requests = needed.pop(shard)
    stand_ins = make_records(
        listed.dtype, words=requests["words"], prob=np.nan, backoff=NO_EXTENSION
    )
    keys = np.concatenate([listed_keys, needed_keys])
    order = keys.argsort(stable=True)
    firsts = order[run_starts(keys[order])]
    entries = np.concatenate([entries, stand_ins]).take(firsts)
    contexts = keys[firsts].searchsorted(needed_keys[requests["is_context"]])
    entries["backoff"][contexts] += 0.0  # Turns NO_EXTENSION, and nothing else, into +0.0.
    return entries


def _fill_blanks(by_suffix: Shards, lower: Shards, listed: Shards, workspace: Workspace) -> None:
    """Adds blanks to `listed`, each with its suffix's probability plus its context's backoff."""
    if not len(by_suffix):
        return
    by_context = Shards(workspace, lower.count, listed.dtype, context_key)
    for shard in range(lower.count):
        keys, blanks = by_suffix.pop(shard)
        suffix_keys, suffixes = lower.read(shard)
        blanks["prob"] = suffixes["prob"][suffix_keys.searchsorted(keys)]
        by_context.add(blanks)
    for shard in range(lower.count):
        keys, blanks = by_context.pop(shard)
        context_keys, contexts = lower.read(shard)
        blanks["prob"] += contexts["backoff"][context_keys.searchsorted(keys)]
        listed.add(blanks)
