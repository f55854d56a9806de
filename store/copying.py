"""Copies into a shrunk, translate-only grammar the tables that it keeps unchanged."""

from hiero.batches import batches
from hiero.store.queries import sql
from hiero.store.store import Store

_WORDS_PER_BATCH = 10_000
_UNBATCHED_COLUMNS = 4
_TABLES = (
    (sql.ALL_SUBTREES, sql.ADD_SUBTREE),
    (sql.LESSON_INDEX, sql.INDEX_LESSON),
    (sql.ALL_LESSON_TERMS, sql.ADD_LESSON_TERM),
    (sql.ALL_TERMS, sql.SET_TERM),
    (sql.BANS, sql.BAN),
)
"""For each table, the statement that reads all its rows and the one that inserts a row."""


def copy_all_but_counts(store: Store, copy: Store) -> None:
    """Copies the words, subtree counts, lessons and controls into the empty store `copy`.

    Words keep their ids. Rules, word-pair counts, the corpus and the history are not copied.
    """
    store.checksums.verify_all()  # The copy's new checksums would hide any damage.
    for words, copied in ((store.sources, copy.sources), (store.targets, copy.targets)):
        for batch in batches(words, _WORDS_PER_BATCH):
            copied.add(batch)
    for read, write in _TABLES:
        copy.database.run_each(write, store.database.run(read))
    for reply in store.controls.replies():
        copy.controls.teach(reply)
    for row in store.database.stream(sql.ALL_LESSONS):
        copy.database.run(sql.ADD_LESSON, *row[:_UNBATCHED_COLUMNS], None)
    copy.teachings.reconstruct()
    # A word's frequency is its count divided by the number of pairs.
    copy.state_row.add(pairs=store.state.pairs)
