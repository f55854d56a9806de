"""Converts the updates and taught pairs of a format 2 grammar into format 3's tiers and lessons."""

from itertools import islice

from hiero import _native
from hiero._native import Table
from hiero.store.queries import sql
from hiero.store.sqlite.database import Database
from hiero.store.store import Store
from hiero.store.tiering import write_tier

_SIDES_PER_TIER = 20_000
_CACHE_BYTES = 64 << 20


def carry_over(database: Database) -> None:
    """Fills the new, empty tables that format 3 adds, and writes to no other table."""
    store = Store(database)
    _write_tiers(store)
    for source, target in database.run(sql.TAUGHT_PAIRS):
        for _, pair in islice(store.corpus.copies(source.split(" "), target.split(" ")), 1):
            store.lessons.add_unbatched(pair)


def _write_tiers(store: Store) -> None:
    run, pairs = store.database.run, store.state.changed_pairs
    grammar = _native.Grammar(store, _native.GrammarOptions(), _CACHE_BYTES)
    changes = _native.Changes()
    for key, amount in run(sql.CHANGED_COUNTS, int(Table.LEXICON)):
        changes.add_word_pair(key, amount)
    source = b""
    while (sources := run(sql.CHANGED_SOURCES, source, _SIDES_PER_TIER)) or pairs:
        for (source,) in sources:
            for (rule,) in run(sql.CHANGED_RULES, source):
                changes.replace_rule(source, rule)
        store.sync_tiers_and_bans(grammar)
        write_tier(store, grammar, changes, pairs)
        pairs = 0


class ReadOnlyStore(Store):
    """A model of format 2 that cannot be migrated, shown as format 3 through temporary tables."""

    def __init__(self, database: Database) -> None:
        from hiero.migrations.format_3 import create_tables

        connection = database.sqlalchemy_connection()
        with database.writing_temporary():
            create_tables(connection, temporary=True)
            carry_over(database)
            super().__init__(database)
        self._shown = self.state

    def is_current(self) -> bool:
        """Also False once the owner writes, since the temporary tables hold only one revision."""
        if not super().is_current():
            return False
        with self.database.reading():
            return self.state_row.read() == self._shown
