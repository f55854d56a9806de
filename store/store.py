"""All the tables of one grammar, read from one snapshot."""

import heapq
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import groupby
from operator import itemgetter

from hiero import _native
from hiero._native import Table
from hiero.store.base import blocks, vocabulary
from hiero.store.base.corpus import Corpus
from hiero.store.base.matches import Matches
from hiero.store.base.state import StateRow
from hiero.store.base.subtrees import Subtrees
from hiero.store.base.tiers import Tiers
from hiero.store.checksums import RowChecksums
from hiero.store.project.controls import Controls
from hiero.store.project.history import History, Mark
from hiero.store.project.lessons import Lessons
from hiero.store.project.teachings import Teachings
from hiero.store.queries import sql
from hiero.store.sqlite.database import Database

BASE = 0
"""The tier number that stands for the base."""
CHECKSUMS_FORMAT, _HISTORY_FORMAT = 4, 5
"""The first format versions that have checksums of rows, and a history with contexts and dates."""


class Store:
    """An open grammar. Inside `reading` or `writing`, it serves the decoder as a `RuleSource`."""

    def __init__(self, database: Database, upgrade: Callable[[], None] | None = None) -> None:
        """`upgrade` is called before the first write, to bring the model to the newest format."""
        self.database = database
        self._upgrade = upgrade
        self.checksums = RowChecksums(database)
        self.state_row = StateRow(database)
        self.sources = vocabulary.Vocabulary(database, vocabulary.SOURCE)
        self.targets = vocabulary.Vocabulary(database, vocabulary.TARGET)
        self.blocks = blocks.Blocks(database, blocks.BASE)
        self.tier_blocks = blocks.Blocks(database, blocks.TIERS)
        self.tiers = Tiers(database)
        self.corpus = Corpus(database, self.sources, self.targets)
        self.matches = Matches(database)
        self.lessons = Lessons(database, self.checksums)
        self.teachings = Teachings(database, self.lessons, self.corpus)
        self.subtrees = Subtrees(database)
        self.controls = Controls(database, self.checksums)
        self.history = History(database, self.checksums)
        self._is_writing = False
        self.failed_writes = 0
        """How many writes were rolled back. A cache filled before the last one may be stale."""
        with database.reading():
            self.state = self.state_row.read()
            self.settings = self.state_row.settings()
            self._refresh()
            self.tokenisation = self.history.mark(Mark.TOKENISATION)
            """That mark as it was at opening. Only a separate project's is not zero."""
            self.checksums.verified("state", database.run(sql.READ_WHOLE_STATE)[0])

    def is_current(self) -> bool:
        """False once the store has to be opened again."""
        return self.database.is_current()

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Reads one snapshot, and brings `state` up to date with it."""
        with self.database.reading():
            state = self.state_row.read()
            if state != self.state:
                self.state = state
                self._refresh()
            yield

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Makes one write transaction. If it fails, whatever it left in caches is dropped.

        Inside another such context it joins that one's transaction.
        """
        if self._is_writing:
            with self.reading():
                yield
            return
        self.upgrade()
        try:
            with self.database.writing(), self.reading():
                self.checksums.follow_changes()
                self._is_writing = True
                yield
        except BaseException:
            self.failed_writes += 1
            self.sources.clear_cache()
            self.targets.clear_cache()
            self.state = self.state._replace(revision=-1)
            raise
        finally:
            self._is_writing = False

    def upgrade(self) -> None:
        """Readies a model of an earlier release for changes. Opening it does not."""
        if self._upgrade:
            with self.database.write_lock():
                self._upgrade()
            self._upgrade = None

    def sync_tiers_and_bans(
        self, grammar: _native.Grammar, more_bans: Sequence[bytes] = (), *, bans: bool = True
    ) -> None:
        """Tells a native grammar of this base about the snapshot's tiers and bans."""
        own = (key for key, _, _ in self.controls.bans() if bans)
        grammar.set_revision(self.tier_ids(), [*own, *more_bans])

    def tier_ids(self) -> list[int]:
        """The ids of the tiers that readers see, newest first."""
        return [tier.id for tier in self.tiers.all() if tier.is_read]

    def next_generation(self, after: int) -> int | None:
        """The lowest generation above `after` that has blocks, whether or not it is in use."""
        found: int | None = self.database.run(sql.NEXT_GENERATION, after)[0][0]
        return found

    def entries(self, table: Table) -> Iterator[tuple[bytes, int]]:
        """Yields each key of a table in order, with its newest count (zero in a table of rules)."""
        levels = [self.level_entries(tier, table) for tier in (*self.tier_ids(), BASE)]
        merged = heapq.merge(*levels, key=itemgetter(0))
        return (next(same) for _, same in groupby(merged, itemgetter(0)))

    def level_entries(self, tier: int, table: Table) -> Iterator[tuple[bytes, int]]:
        """As `entries`, but for a single tier or for `BASE`."""
        key = b""
        while True:
            _, key, data = self.block(tier, table, key)
            yield from _native.read_block(table, data)
            if not key:
                return

    def side_keys(self) -> Iterator[bytes]:
        """The key of every source side that has a rule, or had one since the base was built."""
        return (key for key, _ in self.entries(Table.RULES))

    def block(self, tier: int, table: Table, key: bytes) -> blocks.BlockRow:
        if tier == BASE:
            return self.blocks.find(self.state.generation, table, key)
        return self.tier_blocks.find(tier, table, key)

    def source_ids(self, words: Sequence[str]) -> list[int]:
        return self.sources.ids(words)

    def target_ids(self, words: Sequence[str]) -> list[int]:
        return self.targets.ids(words)

    def source_word(self, word_id: int) -> str:
        return self.sources.text(word_id)

    def target_words(self, ids: Sequence[int]) -> list[str]:
        return self.targets.texts(ids)

    def subtree_counts(self, types: Sequence[str]) -> Mapping[str, tuple[int, int]]:
        return dict.fromkeys(types, self._pooled_subtrees) | self.subtrees.common(types)

    def _refresh(self) -> None:
        """Reads again the facts that are cached for one revision of the store."""
        version = self.database.pragma("user_version")
        self.checksums.exist = version >= CHECKSUMS_FORMAT
        self.history.exists = version >= _HISTORY_FORMAT
        self.controls.refresh(has_contexts=self.history.exists)
        self.lessons.refresh()
        self.matches.refresh()
        has_subtrees = self.settings.reordering == "subtree"
        self._pooled_subtrees = self.subtrees.pooled() if has_subtrees else (0, 0)
