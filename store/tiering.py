"""Writes updates as tiers, and merges tiers a little at a time, as a log-structured store does.

A merge records its progress in the database, so any writer can carry on with it.
"""

from collections.abc import Sequence

import zstandard

from hiero import _native
from hiero._native import Table
from hiero.store.base.blocks import TIERS, chained
from hiero.store.base.tiers import Tier
from hiero.store.store import Store

_FEWEST_MERGED = 3
_MERGING_SHARE = 6
"""Each write merges this many times its own size, which keeps up with the merges that fall due."""
_LEAST_MERGING_BYTES = 64 << 10
_MOST_BYTES_HELD = 2 << 20
"""A merge writes its blocks out once it has made this much."""
_BYTES_PER_BLOCK = 256
"""Deleting one block uses this much of the merging budget."""


def write_tier(store: Store, grammar: _native.Grammar, changes: _native.Changes, pairs: int) -> int:
    """Writes the `changes` of so many `pairs` as a tier. Returns the net number of new rules.

    `grammar` must be in step with the store's tiers.
    """
    blocks = _NewBlocks()
    gained = changes.write_tier(grammar, blocks)
    tier = store.tiers.add("live")
    for table in TIERS.tables:
        blocks.insert(store, tier, table)
    store.tiers.save(tier._replace(size=blocks.size, pairs=pairs))
    if due := _due(store.tiers.all()):
        start_merge(store, due)
    advance(store, max(_MERGING_SHARE * blocks.size, _LEAST_MERGING_BYTES))
    return gained


def merge_since(store: Store, after: int) -> None:
    """Merges the tiers newer than the tier id `after`, at about the cost of writing them."""
    tiers = store.tiers.all()
    retire(store, [tier for tier in tiers if tier.status == "merging" and tier.oldest > after])
    older = [tier for tier in tiers if tier.status == "merging" and tier.oldest <= after]
    own = [tier for tier in tiers if tier.status == "live" and tier.oldest > after]
    own = [tier for tier in own if not any(merge.covers(tier) for merge in older)]
    if len(own) > 1:
        start_merge(store, own)
        advance(store, 2 * sum(tier.size for tier in own))


def start_merge(store: Store, tiers: Sequence[Tier]) -> None:
    """Records a merge of `tiers`, which are consecutive and newest first. `advance` does it."""
    merged = store.tiers.add("merging")
    pairs = sum(tier.pairs for tier in tiers)
    store.tiers.save(merged._replace(oldest=tiers[-1].oldest, newest=tiers[0].newest, pairs=pairs))


def advance(store: Store, budget: int) -> bool:
    """Does about `budget` bytes of pending deletions and merges, newest first.

    Returns whether the budget ran out, so that work may remain. The caller starts a new revision.
    """
    while budget > 0:
        tiers = store.tiers.all()
        if retired := [tier for tier in tiers if tier.status == "retired"]:
            budget -= _delete(store, retired, budget)
        elif merges := [tier for tier in tiers if tier.status == "merging"]:
            budget -= _merge(store, merges[0], tiers, budget)
        else:
            return False
    return True


def retire(store: Store, tiers: Sequence[Tier]) -> None:
    """Hides the tiers from readers. `advance` deletes their blocks later."""
    for tier in tiers:
        store.tiers.save(tier._replace(status="retired"))


def _due(tiers: Sequence[Tier]) -> list[Tier]:
    """The tiers to merge next, or none.

    They are the longest run of newest tiers whose oldest is no larger than the rest together. The
    run stops before any tier that is frozen or already being merged.
    """
    merges = [tier for tier in tiers if tier.status == "merging"]
    due: list[Tier] = []
    run: list[Tier] = []
    for tier in (tier for tier in tiers if tier.is_read):
        if tier.status == "frozen" or any(merge.covers(tier) for merge in merges):
            break
        if len(run) + 1 >= _FEWEST_MERGED and tier.size <= sum(one.size for one in run):
            due = [*run, tier]
        run.append(tier)
    return due


def _merge(store: Store, merged: Tier, tiers: Sequence[Tier], budget: int) -> int:
    """Continues the merge into the tier `merged`. Returns how many bytes it wrote."""
    parts = [tier for tier in tiers if tier.is_read and merged.covers(tier)]
    numbers, spent = [tier.id for tier in parts], 0
    while spent < budget and merged.kind < len(TIERS.tables):
        table, first, blocks = TIERS.tables[merged.kind], merged.next_key, _NewBlocks()
        step = min(budget - spent, _MOST_BYTES_HELD)
        limit = _native.merge_tiers(store, numbers, table, first, step, blocks)
        blocks.insert(store, merged, table, first, limit)
        spent += blocks.size
        merged = merged._replace(
            size=merged.size + blocks.size, kind=merged.kind + (not limit), next_key=limit
        )
    if merged.kind == len(TIERS.tables):
        retire(store, parts)
        merged = merged._replace(status="live")
    store.tiers.save(merged)
    return spent


def _delete(store: Store, tiers: Sequence[Tier], budget: int) -> int:
    """Deletes blocks of retired tiers. Returns how much of the budget that used."""
    wanted = left = 1 + budget // _BYTES_PER_BLOCK
    for tier in tiers:
        left -= store.tier_blocks.delete_some(tier.id, left)
        if not left:
            break
        store.tiers.delete(tier)
    return (wanted - left) * _BYTES_PER_BLOCK


class _NewBlocks:
    """Collects and compresses the blocks that native code writes for a tier."""

    def __init__(self) -> None:
        self.size = 0
        self._blocks: dict[Table, list[tuple[bytes, bytes]]] = {}
        self._compressor = zstandard.ZstdCompressor(level=1)

    def __call__(self, table: Table, key: bytes, block: bytes) -> None:
        self.size += len(block)
        self._blocks.setdefault(table, []).append((key, self._compressor.compress(block)))

    def insert(
        self, store: Store, tier: Tier, table: Table, first: bytes = b"", limit: bytes = b""
    ) -> None:
        rows = chained(iter(self._blocks.get(table, ())), first, limit)
        store.tier_blocks.insert(tier.id, table, rows)
