"""The C++ inner loops. Sides are lists of symbols: word ids, and gaps from FIRST_GAP up."""

from collections.abc import Callable, Sequence
from enum import Enum, IntEnum
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from hiero.corpus.pairs import Links
from hiero.grammar.rule import Symbol
from hiero.grammar.source import RuleSource

NO_LIMIT: int
UNIT: int
FIRST_GAP: int
FIRST_WORD: int
MAX_GAPS: int
MAX_SYMBOLS: int
MAX_WORDS: int
FEATURES: tuple[str, ...]

class Damaged(Exception): ...

class Table(IntEnum):
    RULES = 0
    RARE_RULES = 1
    SOURCES = 2
    TARGETS = 3
    LEXICON = 4

class System(Enum):
    PAPER = 0
    HIERO = 1
    GLUED = 2
    TREE = 3
    IBM = 4
    ITG = 5
    IST_ITG = 6
    SUBTREE = 7

_FrameWriter: TypeAlias = Callable[[bytes, bytes], None]
_BlockSink: TypeAlias = Callable[[Table, bytes, bytes], None]
_Span: TypeAlias = tuple[int, int]
RuleUse: TypeAlias = tuple[
    _Span, tuple[_Span, ...], list[int], list[int], tuple[Symbol, ...], list[int], bool
]
"""Span, gaps, each source symbol's word or -1, tree fragment, target, links, whether unknown."""
RuleRow: TypeAlias = tuple[
    tuple[Symbol, ...],
    list[int],
    list[tuple[int, float]],
    tuple[float, ...],
    tuple[int, int, int],
    bool,
]
"""Target, links, features, orientations, (own, source and target count), whether banned."""

class RuleLimits:
    def __init__(
        self,
        max_phrase: int = 0,
        max_initial: int = 0,
        max_symbols: int = 0,
        max_gaps: int = 0,
        normalized: bool = False,
        neighbour_limit: int = 0,
    ) -> None: ...

class CountSink:
    def extract(
        self,
        limits: RuleLimits,
        source: Sequence[int],
        target: Sequence[int],
        alignments: Sequence[Links],
        weight: int,
    ) -> None: ...
    def add_rule(
        self,
        source: Sequence[int],
        target: Sequence[int],
        links: Links,
        count: int,
        times: int,
        head_final: bool = False,
        values: Sequence[tuple[int, float]] | None = None,
    ) -> None: ...

class SortingSink(CountSink):
    def __init__(self, memory: int, rules: _FrameWriter, lexicon: _FrameWriter) -> None: ...
    def flush(self) -> None: ...

class Changes(CountSink): ...

class Audit(CountSink):
    size: int
    rules: int
    rule_targets: int
    targets: int
    lexicon: int
    def add_count(self, table: Table, key: bytes, count: int) -> None: ...
    def add_side(self, grammar: Grammar, key: bytes) -> bool: ...

class RunRange:
    def __init__(self, runs: list[Callable[[], bytes]], low: bytes, high: bytes) -> None: ...

class SearchOptions:
    def __init__(
        self, system: System, reordering_limit: int, rule_span: int, beam: int, threshold: float
    ) -> None: ...

class Sentence:
    def __init__(
        self,
        words: Sequence[str],
        ids: Sequence[int],
        terms: Sequence[tuple[int, int, Sequence[str]]],
        tree: Sequence[tuple[int, int, Sequence[int], int, int, float, float]],
        log_odds: NDArray[np.float32] | None,
    ) -> None: ...

class GrammarOptions:
    def __init__(
        self,
        gapless: int,
        inner_gaps: int,
        edge_gaps: int,
        table_limit: int,
        best_alignment: bool,
        has_labels: bool,
        orient_invented: bool,
    ) -> None: ...

class Grammar:
    def __init__(self, source: RuleSource, options: GrammarOptions, budget: int) -> None: ...
    def add_model(self, model: object, state_type: type, spell: Callable[[str], str]) -> None: ...
    def set_weights(self, weights: Sequence[float]) -> None: ...
    def set_revision(self, revision: int, banned: list[bytes]) -> None: ...
    def cache_bytes(self) -> int: ...
    def search(
        self, sentence: Sentence, options: SearchOptions, size: int, with_rules: bool
    ) -> tuple[list[tuple[str, ...]], bytes, list[RuleUse], list[list[tuple[int, list[int]]]]]: ...
    def each_rule(self, key: bytes, visit: Callable[[RuleRow], None]) -> None: ...
    def matching_keys(self, sentence: Sentence, options: SearchOptions) -> list[bytes]: ...
    def resolve(
        self, changes: Changes
    ) -> tuple[list[tuple[bytes, bytes, bool, bytes]], list[tuple[int, bytes, int]], int]: ...
    def word_pairs(self, source: Sequence[int], target: Sequence[int]) -> bytes: ...

def text_hash(text: str) -> int: ...
def first_side(key: bytes) -> bytes: ...
def source_symbols(key: bytes) -> list[int]: ...
def rule_key(source: Sequence[int], target: Sequence[int]) -> tuple[bytes, bytes]: ...
def read_block(table: Table, data: bytes) -> list[tuple[bytes, int]]: ...
def write_lexicon(keys: RunRange, blocks: _BlockSink) -> None: ...
def pass_by_target(
    keys: RunRange, min_times: int, memory: int, frames: _FrameWriter, blocks: _BlockSink
) -> None: ...
def pass_by_source(
    range: RunRange,
    common: int,
    kept: int,
    hashes: NDArray[np.uint64],
    blocks: _BlockSink,
) -> int: ...
