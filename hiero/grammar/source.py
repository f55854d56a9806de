"""What the decoder asks of a store. All answers come from one snapshot."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from hiero._native import Table


class RuleSource(Protocol):
    def block(self, table: Table, key: bytes) -> tuple[bytes, bytes, bytes]:
        """The block that serves `key`: its first key, the next block's or b"", and its data."""

    def source_ids(self, words: Sequence[str]) -> list[int]:
        """Zero for a word that has none."""

    def target_ids(self, words: Sequence[str]) -> list[int]: ...

    def source_word(self, word_id: int) -> str: ...

    def target_words(self, ids: Sequence[int]) -> list[str]: ...

    def changed_counts(self, table: Table, first: bytes, limit: bytes) -> list[tuple[bytes, int]]:
        """What updates have added to the counts in a block's range of keys, in key order."""

    def changed_targets(self, keys: list[bytes]) -> list[int]: ...

    def changed_targets_from(self, first: bytes, rows: int) -> list[tuple[bytes, int]]:
        """So many of the changes to targets' counts, in key order."""

    def changed_rules(self, source: bytes, rare_too: bool) -> list[bytes]:
        """The rules of a source side that updates have touched, as they now stand."""

    def changed_rule(self, source: bytes, target: bytes) -> bytes | None: ...

    def subtree_counts(self, types: Sequence[str]) -> Mapping[str, tuple[int, int]]:
        """How often each type of subtree kept its order, and how often not; rare ones pooled."""
