"""Making a new grammar."""

from collections.abc import Callable, Iterable
from contextlib import closing

from hiero.corpus.pairs import AlignedPair
from hiero.grammar.rule import ScoredRule
from hiero.resources import Resources
from hiero.search.weights import default_weights, format_weights
from hiero.settings import ModelSettings
from hiero.store.building.builder import Builder, building, shards
from hiero.store.folder import ModelFolder
from hiero.store.state import StateRow
from hiero.store.store import Store
from hiero.store.versions import create_database, mark_finished


def create_store(
    folder: ModelFolder, settings: ModelSettings, pairs: Iterable[AlignedPair], resources: Resources
) -> int:
    """Writes the grammar and its default weights. Returns the number of rules."""

    def fill(store: Store, builder: Builder) -> None:
        done = 0
        for shard in shards(pairs):
            store.add_to_corpus(shard)
            builder.add_shard(shard, store.add_words(shard))
            done += len(shard)
            resources.progress("Storing pairs", done, 0)
        store.state_row.add(pairs=done)

    folder.path.mkdir(parents=True, exist_ok=True)
    folder.weights.write_text(format_weights(default_weights(settings)), encoding="utf-8")
    return _create(folder, settings, fill, resources)


def create_imported_store(
    folder: ModelFolder, settings: ModelSettings, rules: Iterable[ScoredRule], resources: Resources
) -> int:
    """The rules may come in any order. Returns their number."""
    return _create(folder, settings, lambda _, builder: builder.add_imported(rules), resources)


def _create(
    folder: ModelFolder,
    settings: ModelSettings,
    fill: Callable[[Store, Builder], None],
    resources: Resources,
) -> int:
    with closing(create_database(folder.grammar)) as database:
        with database.writing():
            StateRow(database).create(settings)
        store = Store(database)
        with building(store, resources) as builder:
            with store.writing():
                fill(store, builder)
            rules = builder.finish(generation=0)
        with store.writing():
            store.state_row.add(rules=rules)
        mark_finished(database)
    return rules
