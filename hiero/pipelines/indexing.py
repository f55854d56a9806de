"""Gives a model of format 2 the index that finds near matches."""

from hiero.batches import batches
from hiero.resources import Progress
from hiero.store.store import Store

_PAIRS_PER_BATCH = 20_000


def index_matches(store: Store, progress: Progress) -> None:
    """Indexes the stored corpus. Does nothing if it is indexed already, or if there is none."""
    with store.writing(), store.matches.batching():
        if store.matches.is_complete or store.settings.origin != "trained":
            return
        done = 0
        for batch in batches(store.corpus, _PAIRS_PER_BATCH):
            store.matches.add(batch)
            done += len(batch)
            progress("Indexing pairs", done, store.state.pairs)
        store.matches.mark_complete()
        store.state_row.add()
