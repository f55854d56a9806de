"""Making a new grammar."""

from collections.abc import Callable
from contextlib import closing

from hiero.grammar.defaults import system_weights
from hiero.model.files.folder import ModelFolder
from hiero.pipelines.building.builder import Builder, ImportedRules
from hiero.pipelines.building.corpus import Cut, store_corpus
from hiero.resources import Resources
from hiero.search.weights import format_weights
from hiero.settings import ModelSettings
from hiero.store.store import Store
from hiero.store.versions import create_database, mark_finished, open_unfinished
from hiero.work.work import open_work


def create_store(
    folder: ModelFolder, settings: ModelSettings, cut: Cut, resources: Resources
) -> int:
    """Writes a corpus's grammar and its default weights. Returns the number of rules."""

    def fill(store: Store, builder: Builder) -> int:
        corpus = store_corpus(store, cut, builder.work)
        with store.writing():
            if not store.matches.is_complete:  # An interrupted run may have got this far.
                store.subtrees.add(corpus.subtrees)
                store.matches.mark_complete()
                store.state_row.add(pairs=corpus.pairs)
        return builder.count_shards(corpus.shards)

    folder.path.mkdir(parents=True, exist_ok=True)
    folder.weights.write_text(format_weights(system_weights(settings)), encoding="utf-8")
    return create_grammar(folder, settings, fill, resources)


def create_imported_store(
    folder: ModelFolder, settings: ModelSettings, rules: ImportedRules, resources: Resources
) -> int:
    """Writes a grammar of imported rules, which may come in any order. Returns their number."""
    return create_grammar(
        folder, settings, lambda _, builder: builder.count_imported(rules), resources
    )


def create_grammar(
    folder: ModelFolder,
    settings: ModelSettings,
    fill: Callable[[Store, Builder], int],
    resources: Resources,
) -> int:
    """Writes a grammar of what `fill` adds to the store. Both return its number of rules."""

    def create() -> None:
        for path in folder.path.glob(f"{folder.grammar.name}*"):
            path.unlink()
        create_database(folder.grammar, settings).close()

    with open_work(resources, "grammar") as work:
        work.once("database", create)
        with closing(open_unfinished(folder.grammar)) as database:
            store = Store(database)
            rules = fill(store, Builder(store, work, generation=0))
            with store.writing():
                store.state_row.add(rules=rules - store.state.rules)
            mark_finished(database)
    return rules
