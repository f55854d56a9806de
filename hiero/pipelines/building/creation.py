"""Making a new grammar."""

from collections.abc import Callable, Iterable
from contextlib import closing

from hiero.grammar.defaults import system_weights
from hiero.model.counting import add_to_corpus, add_words
from hiero.model.files.folder import ModelFolder
from hiero.pairs import AlignedPair
from hiero.pipelines.building.builder import Builder, ImportedRules, building, shards
from hiero.resources import Resources
from hiero.search.weights import format_weights
from hiero.settings import ModelSettings
from hiero.store.store import Store
from hiero.store.versions import create_database, mark_finished


def create_store(
    folder: ModelFolder, settings: ModelSettings, pairs: Iterable[AlignedPair], resources: Resources
) -> int:
    """Writes the grammar and its default weights. Returns the number of rules."""

    def fill(store: Store, builder: Builder) -> None:
        done = 0
        for shard in shards(pairs):
            ids = add_words(store, shard)
            add_to_corpus(store, shard, ids)
            builder.add_shard(shard, ids)
            done += len(shard)
            resources.progress("Storing pairs", done, 0)
        store.matches.mark_complete()
        store.state_row.add(pairs=done)

    folder.path.mkdir(parents=True, exist_ok=True)
    folder.weights.write_text(format_weights(system_weights(settings)), encoding="utf-8")
    return create_grammar(folder, settings, fill, resources)


def create_imported_store(
    folder: ModelFolder, settings: ModelSettings, rules: ImportedRules, resources: Resources
) -> int:
    """Writes a grammar of imported rules, which may come in any order. Returns their number."""
    return create_grammar(
        folder, settings, lambda _, builder: builder.add_imported(rules), resources
    )


def create_grammar(
    folder: ModelFolder,
    settings: ModelSettings,
    fill: Callable[[Store, Builder], None],
    resources: Resources,
) -> int:
    """Writes a grammar of whatever `fill` adds to the store and the builder. Returns its rule
    count."""
    with closing(create_database(folder.grammar, settings)) as database:
        store = Store(database)
        with building(store, resources) as builder:
            with store.writing(), store.matches.batching():
                fill(store, builder)
            rules = builder.finish(generation=0)
        with store.writing():
            store.state_row.add(rules=rules)
        mark_finished(database)
    return rules
