"""Copies what a translate-only grammar takes over unchanged."""

from hiero.batches import batches
from hiero.store.queries import sql
from hiero.store.store import Store

_WORDS_A_BATCH = 10_000
_TABLES = (
    (sql.ALL_SUBTREES, sql.ADD_SUBTREE),
    (sql.ALL_LESSONS, sql.ADD_LESSON),
    (sql.LESSON_INDEX, sql.INDEX_LESSON),
    (sql.ALL_LESSON_TERMS, sql.ADD_LESSON_TERM),
    (sql.ALL_TAUGHT, sql.TEACH),
    (sql.ALL_TERMS, sql.SET_TERM),
    (sql.BANS, sql.BAN),
)


def copy_all_but_counts(store: Store, copy: Store) -> None:
    """Into an empty store. Words keep their ids."""
    for words, copied in ((store.sources, copy.sources), (store.targets, copy.targets)):
        for batch in batches(words, _WORDS_A_BATCH):
            copied.add(batch)
    for read, write in _TABLES:
        copy.database.run_each(write, store.database.run(read))
    # Words' frequencies are their counts over this.
    copy.state_row.add(pairs=store.state.pairs)
