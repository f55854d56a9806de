"""What the decoder asks of a store. All answers come from one snapshot."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from hiero._native import Table


class RuleSource(Protocol):
    def block(self, tier: int, table: Table, key: bytes) -> tuple[bytes, bytes, bytes]:
        """The block whose range holds `key`, in a tier or, for tier 0, in the base.

        Returns its first key, the next block's first key (b"" for the last block), and its data.
        """

    def source_ids(self, words: Sequence[str]) -> list[int]:
        """Each word's id, or zero for an unknown word."""

    def target_ids(self, words: Sequence[str]) -> list[int]: ...

    def source_word(self, word_id: int) -> str: ...

    def target_words(self, ids: Sequence[int]) -> list[str]: ...

    def subtree_counts(self, types: Sequence[str]) -> Mapping[str, tuple[int, int]]:
        """The (monotone, swap) counts of each subtree type. Rare types share pooled counts."""
