"""Compacting a model's updates, while other processes go on translating and learning."""

from contextlib import ExitStack, nullcontext

from hiero.errors import HieroError
from hiero.model.base import Base
from hiero.model.project import Project
from hiero.pipelines.building.builder import Builder
from hiero.pipelines.indexing import index_matches
from hiero.pipelines.polarity import renew_polarity_of
from hiero.resources import Resources
from hiero.store import tiering
from hiero.store.base.tiers import Tier
from hiero.store.store import Store
from hiero.work.work import open_work

_REBUILD_SHARE = 0.2
"""Once updates are this share of the corpus, a rebuild costs little more than they did."""
_BYTES_PER_TRANSACTION = 1 << 20
_BLOCKS_PER_TRANSACTION = 500
_PAGES_PER_TRANSACTION = 2000


def compact(base: Base, resources: Resources, *, full: bool = False) -> None:
    """Merges the tiers into one. If they are large, or `full` is set, rebuilds the base instead."""
    store = base.store
    with store.writing():
        updated = sum(tier.pairs for tier in store.tiers.all() if tier.is_read)
        is_large = updated > _REBUILD_SHARE * store.state.pairs and not _is_pruned(store)
    if store.settings.origin == "trained" and (full or is_large):
        # Pruning changes counts, so a tier written during the rebuild would not fit the new base.
        with store.database.write_lock() if _is_pruned(store) else nullcontext():
            _rebuild(store, resources)
        renew_polarity_of(base)
    else:
        _start_merging_all(store)
    _finish(store)


def compact_project(project: Project) -> None:
    """A project has no tiers, so this only gives its unused pages back."""
    _release_pages(project.store)


def drop_history(project: Project) -> None:
    with project.writing():
        project.store.history.drop()


def _is_pruned(store: Store) -> bool:
    return store.settings.min_count > 1 or store.settings.max_rules_per_source > 0


def _take_over(store: Store) -> list[Tier]:
    """Abandons unfinished merges and builds. Returns the tiers that readers see."""
    tiers = store.tiers.all()
    tiering.retire(store, [tier for tier in tiers if tier.status in ("merging", "building")])
    return [tier for tier in tiers if tier.is_read]


def _start_merging_all(store: Store) -> None:
    with store.writing():
        tiers = _take_over(store)
        for tier in tiers:
            store.tiers.save(tier._replace(status="live"))
        if len(tiers) > 1:
            tiering.start_merge(store, tiers)
        store.state_row.add(changed_pairs=-store.state.changed_pairs)


def _rebuild(store: Store, resources: Resources) -> None:
    """Builds a base from the corpus beside the old one, and switches over in one transaction.

    Tiers hold counts, not differences, so tiers written meanwhile fit the new base as they are.
    """
    index_matches(store, resources.progress)
    with open_work(resources, "grammar") as work, ExitStack() as lock:
        lock.enter_context(store.database.write_lock())
        with store.writing():
            for tier in (frozen := _take_over(store)):
                store.tiers.save(tier._replace(status="frozen"))
            store.tiers.save(placeholder := store.tiers.add("building"))
        with store.reading():
            lock.close()  # Writers may go on: this snapshot's corpus matches the frozen tiers.
            before = store.state
            generation = before.generation + placeholder.id
            builder = Builder(store, work, generation)
            shards = builder.copy_corpus()
        _sweep(store)
        rules = builder.count_shards(shards)
    with store.writing():
        if placeholder not in store.tiers.all():
            raise HieroError(f"{store.database.path}: another compaction has taken over")
        tiering.retire(store, [*frozen, placeholder])
        store.state_row.add(
            generation=generation - before.generation,
            rules=rules - before.rules,
            changed_pairs=-before.changed_pairs,
        )


def _finish(store: Store) -> None:
    """Completes pending merges and deletions in small transactions, and shrinks the file."""
    busy = True
    while busy:
        with store.writing():
            busy = tiering.advance(store, _BYTES_PER_TRANSACTION)
            store.state_row.add()
    _sweep(store)
    _release_pages(store)


def _release_pages(store: Store) -> None:
    while store.database.release_pages(_PAGES_PER_TRANSACTION):
        continue


def _sweep(store: Store) -> None:
    """Deletes the blocks of every base that is neither in use nor being built."""
    generation: int | None = -1
    while generation is not None:
        with store.writing():
            generation = store.next_generation(generation)
            if generation is None:
                return
            now = store.state.generation
            used = {now + tier.id for tier in store.tiers.all() if tier.status == "building"}
            if generation not in (now, *used):
                store.blocks.delete_some(generation, _BLOCKS_PER_TRANSACTION)
                generation -= 1
