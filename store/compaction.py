"""Folding updates into the blocks, while readers go on."""

from hiero.errors import InputError
from hiero.lm.estimation import estimate
from hiero.resources import Resources
from hiero.store.building.builder import building, shards
from hiero.store.model import Model
from hiero.store.store import Store

_BLOCKS_A_TRANSACTION = 500
_PAGES_A_TRANSACTION = 2000


def compact(model: Model, resources: Resources, *, lm: bool = False) -> None:
    """With `lm`, also estimates the language model afresh from the stored corpus.

    Every rule's block holds its target's count, so nearly all blocks change. They are built
    again from the corpus beside the old ones, and one small transaction switches over.
    """
    store = model.store
    with store.database.turn_to_write():
        _sweep(store)
        if store.state.changed_pairs:
            _rebuild(store, resources)
            _sweep(store)
        if lm:
            _estimate_lm(model, resources)


def _rebuild(store: Store, resources: Resources) -> None:
    with building(store, resources) as builder:
        with store.reading():
            for shard in shards(store.corpus):
                builder.add_shard(shard, store.known_words(shard))
        rules = builder.finish(store.state.generation + 1)
    with store.writing():
        store.overlay.clear()
        state = store.state
        store.state_row.add(
            generation=1, rules=rules - state.rules, changed_pairs=-state.changed_pairs
        )


def _sweep(store: Store) -> None:
    """Frees the blocks of an old generation, or of one that a crash left unfinished."""
    found = True
    while found:
        with store.writing():
            found = store.blocks.delete_some(store.state.generation, _BLOCKS_A_TRANSACTION)
    while store.database.release_pages(_PAGES_A_TRANSACTION):
        continue


def _estimate_lm(model: Model, resources: Resources) -> None:
    if not model.store.state.pairs or model.lm is None:
        raise InputError(f"{model.folder.path}: the model has no corpus to estimate an LM from")
    estimate((pair.target for pair in model.pairs()), model.lm.order, model.folder.lm, resources)
