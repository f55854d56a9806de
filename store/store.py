"""A grammar's tables together, answering the decoder's questions from one snapshot."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from hiero import _native
from hiero._native import Table
from hiero.corpus.pairs import AlignedPair
from hiero.grammar.extraction import WordIds, source_symbols
from hiero.store import schema
from hiero.store.blocks import Blocks
from hiero.store.controls import Controls
from hiero.store.corpus import Corpus
from hiero.store.database import Database
from hiero.store.overlay import Overlay
from hiero.store.state import StateRow
from hiero.store.subtrees import Subtrees
from hiero.store.vocabulary import Vocabulary


class Store:
    """A `RuleSource` inside `reading` or `writing`."""

    def __init__(self, database: Database) -> None:
        self.database = database
        self.state_row = StateRow(database)
        self.sources = Vocabulary(database, schema.source_words)
        self.targets = Vocabulary(database, schema.target_words)
        self.blocks = Blocks(database)
        self.overlay = Overlay(database)
        self.corpus = Corpus(database)
        self.subtrees = Subtrees(database)
        self.controls = Controls(database)
        with database.reading():
            self.settings = self.state_row.settings()
            self.state = self.state_row.read()
            self._refresh()

    @contextmanager
    def reading(self) -> Iterator[None]:
        with self.database.reading():
            state = self.state_row.read()
            if state != self.state:
                self.state = state
                self._refresh()
            yield

    @contextmanager
    def writing(self) -> Iterator[None]:
        with self.database.writing(), self.reading():
            yield

    def present(self, grammar: _native.Grammar, *, bans: bool = True) -> None:
        """Tells a native grammar of this generation about the snapshot's changes and bans."""
        revision = self.state.revision if self.state.changed_pairs else 0
        grammar.set_revision(revision, [key for key, _, _ in self.controls.bans() if bans])

    def add_words(self, pairs: Sequence[AlignedPair]) -> WordIds:
        source, target = self._words(pairs)
        return WordIds(self.sources.add(source), self.targets.add(target))

    def known_words(self, pairs: Sequence[AlignedPair]) -> WordIds:
        """For pairs of the corpus, all of whose words must have ids."""
        source, target = self._words(pairs)
        return WordIds(self.sources.known(source), self.targets.known(target))

    def add_to_corpus(self, pairs: Sequence[AlignedPair]) -> None:
        self.corpus.add(pairs)
        self.count_subtrees(pairs, 1)

    def count_subtrees(self, pairs: Iterable[AlignedPair], sign: int) -> None:
        if self.settings.reordering == "subtree":
            self.subtrees.add(pairs, sign)

    def side_keys(self) -> Iterator[bytes]:
        """Of every source side that has, or since the blocks were built has had, a rule."""
        for first, limit, data in self.blocks.scan(self.state.generation, Table.RULES):
            keys = _native.read_block(Table.RULES, data)
            keys += self.overlay.counts(Table.SOURCES, first, limit)
            yield from sorted({key for key, _ in keys})

    def block(self, table: Table, key: bytes) -> tuple[bytes, bytes, bytes]:
        return self.blocks.find(self.state.generation, table, key)

    def source_ids(self, words: Sequence[str]) -> list[int]:
        return self.sources.ids(words)

    def target_ids(self, words: Sequence[str]) -> list[int]:
        return self.targets.ids(words)

    def source_word(self, word_id: int) -> str:
        return self.sources.text(word_id)

    def target_words(self, ids: Sequence[int]) -> list[str]:
        return list(map(self.targets.text, ids))

    def changed_counts(self, table: Table, first: bytes, limit: bytes) -> list[tuple[bytes, int]]:
        return self.overlay.counts(table, first, limit)

    def changed_targets(self, keys: list[bytes]) -> list[int]:
        return self.overlay.counts_of(Table.TARGETS, keys)

    def changed_targets_from(self, first: bytes, rows: int) -> list[tuple[bytes, int]]:
        return self.overlay.counts(Table.TARGETS, first, b"", rows)

    def changed_rules(self, source: bytes, rare_too: bool) -> list[bytes]:
        return self.overlay.rules(source, rare_too)

    def changed_rule(self, source: bytes, target: bytes) -> bytes | None:
        return self.overlay.rule(source, target)

    def subtree_counts(self, types: Sequence[str]) -> Mapping[str, tuple[int, int]]:
        return dict.fromkeys(types, self._pooled_subtrees) | self.subtrees.common(types)

    def _words(self, pairs: Sequence[AlignedPair]) -> tuple[Iterable[str], Iterable[str]]:
        return (
            (word for pair in pairs for word in source_symbols(pair, self.settings)),
            (word for pair in pairs for word in pair.target),
        )

    def _refresh(self) -> None:
        self.controls.refresh()
        has_subtrees = self.settings.reordering == "subtree"
        self._pooled_subtrees = self.subtrees.pooled() if has_subtrees else (0, 0)
