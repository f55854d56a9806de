"""Writes updates as tiers, and merges tiers a little at a time, as a log-structured store does.

All that a merge has done so far is in the database, so any writer can carry on with it.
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
"""A new tier pays for merging this many times its size, which keeps ahead of what falls due."""
_LEAST_MERGING_BYTES = 64 << 10
_BYTES_A_BLOCK = 256
"""What deleting a block counts as, against the same budget."""


def write_tier(store: Store, grammar: _native.Grammar, changes: _native.Changes, pairs: int) -> int:
    """`grammar` must show the store as it stands. Returns how many rules it gains."""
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


def gather(store: Store, after: int) -> None:
    """Merges the tiers that were written after that one, which costs what writing them did."""
    tiers = store.tiers.all()
    retire(store, [tier for tier in tiers if tier.status == "merging" and tier.oldest > after])
    older = [tier for tier in tiers if tier.status == "merging" and tier.oldest <= after]
    own = [tier for tier in tiers if tier.status == "live" and tier.oldest > after]
    own = [tier for tier in own if not any(merge.covers(tier) for merge in older)]
    if len(own) > 1:
        start_merge(store, own)
        advance(store, 2 * sum(tier.size for tier in own))


def start_merge(store: Store, tiers: Sequence[Tier]) -> None:
    """`tiers` are neighbours, newest first."""
    merged = store.tiers.add("merging")
    pairs = sum(tier.pairs for tier in tiers)
    store.tiers.save(merged._replace(oldest=tiers[-1].oldest, newest=tiers[0].newest, pairs=pairs))


def advance(store: Store, budget: int) -> bool:
    """Merges and deletes about `budget` bytes, newest first. Returns whether it used them all.

    The caller starts a new revision.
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
    for tier in tiers:
        store.tiers.save(tier._replace(status="retired"))


def _due(tiers: Sequence[Tier]) -> list[Tier]:
    """The newest free tiers, back to the last that is no larger than all those after it."""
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
    parts = [tier for tier in tiers if tier.is_read and merged.covers(tier)]
    numbers, spent = [tier.id for tier in parts], 0
    while spent < budget and merged.kind < len(TIERS.tables):
        table, first, blocks = TIERS.tables[merged.kind], merged.next_key, _NewBlocks()
        limit = _native.merge_tiers(store, numbers, table, first, budget - spent, blocks)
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
    wanted = left = 1 + budget // _BYTES_A_BLOCK
    for tier in tiers:
        left -= store.tier_blocks.delete_some(tier.id, left)
        if not left:
            break
        store.tiers.delete(tier)
    return (wanted - left) * _BYTES_A_BLOCK


class _NewBlocks:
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
