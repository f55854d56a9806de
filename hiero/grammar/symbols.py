"""Spelling a rule's words, gaps and tree nodes as the symbols that the store holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from hiero._native import ATOM_MARK, FIRST_GAP
from hiero.grammar.rule import Symbol
from hiero.syntax.tree import Tree


@dataclass(frozen=True)
class WordIds:
    """Vocabulary ids by word, for at least the words of the pairs or rules being encoded."""

    source: Mapping[str, int]
    target: Mapping[str, int]

    def encode(
        self, source: Sequence[Symbol], target: Sequence[Symbol]
    ) -> tuple[list[int], list[int]]:
        """Returns both sides as native symbols. Only the target side's gaps keep their numbers."""
        return (
            [self.source[item] if isinstance(item, str) else FIRST_GAP for item in source],
            [self.target[item] if isinstance(item, str) else FIRST_GAP + item for item in target],
        )


def node_symbols(node: Tree) -> tuple[str, str]:
    """A node's two spellings in a tree rule: followed by its children, and cut off as a gap."""
    return f"{node.label} {len(node.children)}", f"{node.label} 0"


def is_word(token: str) -> bool:
    """Whether a grammar's token is language, and not punctuation, a number or a placeholder."""
    return token.isalpha() or (not token.startswith(ATOM_MARK) and any(map(str.isalpha, token)))
