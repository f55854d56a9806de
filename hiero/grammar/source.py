"""What the decoder asks of a store. All answers come from one snapshot."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from hiero._native import Table


class RuleSource(Protocol):
    def block(self, tier: int, table: Table, key: bytes) -> tuple[bytes, bytes, bytes]:
        """The block that serves `key`: its first key, the next block's or b"", and its data.

        Tier 0 is the base.
        """

    def source_ids(self, words: Sequence[str]) -> list[int]:
        """Zero for a word that has none."""

    def target_ids(self, words: Sequence[str]) -> list[int]: ...

    def source_word(self, word_id: int) -> str: ...

    def target_words(self, ids: Sequence[int]) -> list[str]: ...

    def subtree_counts(self, types: Sequence[str]) -> Mapping[str, tuple[int, int]]:
        """How often each type of subtree kept its order, and how often not; rare ones pooled."""
