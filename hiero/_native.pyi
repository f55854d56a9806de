"""The C++ inner loops. Sides are lists of symbols: word ids, and gaps from FIRST_GAP up."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import Enum, IntEnum
from typing import Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hiero.grammar.rule import Symbol
from hiero.grammar.source import RuleSource
from hiero.pairs import Links

NO_LIMIT: int
COMMON_RULES: int
UNIT: int
FIRST_GAP: int
FIRST_WORD: int
MAX_SYMBOLS: int
JOINT_FARTHEST: int
JOINT_MAX_WORDS: int
MAX_WORDS: int
ATOM_MARK: str
HYPHEN: str
JOINT: str
"""Stands between the parts of a closed compound: `Funktion @+@ Name` is Funktionsname."""
FEATURES: tuple[str, ...]
RULE_FEATURES: tuple[str, ...]
STATEFUL_FEATURES: tuple[str, ...]
FEATURE_WEIGHTS: dict[str, float]
"""Before tuning, of the registered features that every system has."""

class Damaged(Exception): ...

class Table(IntEnum):
    RULES = 0
    RARE_RULES = 1
    SINGLE_RULES = 2
    TARGETS = 3
    LEXICON = 4

class System(Enum):
    NORMALIZED = 0
    HIERO = 1
    GLUED = 2
    TREE = 3
    IBM = 4
    ITG = 5
    IST_ITG = 6
    SUBTREE = 7
    ITG_WINDOW = 8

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

_Found: TypeAlias = tuple[
    list[list[tuple[str, int, int, float]]],
    bytes,
    list[RuleUse],
    list[list[tuple[int, list[int]]]],
]
"""The translations' tokens (as `TargetToken`), their features, the rules used, the derivations."""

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
    ) -> None: ...

class SortingSink(CountSink):
    def __init__(self, memory: int, rules: _FrameWriter, lexicon: _FrameWriter) -> None: ...
    def flush(self) -> None: ...

class Changes(CountSink):
    def add_word_pair(self, key: bytes, count: int) -> None: ...
    def replace_rule(self, source: bytes, row: bytes) -> None: ...
    def write_tier(self, grammar: Grammar, blocks: _BlockSink) -> int: ...

class Audit(CountSink):
    size: int
    rules: int
    rule_targets: int
    targets: int
    lexicon: int
    def add_count(self, table: Table, key: bytes, count: int) -> None: ...
    def add_side(self, grammar: Grammar, key: bytes) -> bool: ...

class Sweep(Enum):
    RANDOM = 0
    WORDS = 1
    JUMPS = 2
    FERTILITY = 3

class LinkSampler:
    def __init__(self, pair_bytes: int, word_bytes: int) -> None: ...
    def start(self, sweep: Sweep) -> None: ...
    def sample(self, text: bytes, choices: bytes) -> bytes: ...
    def align(self, text: bytes, choices: bytes) -> bytes: ...

class Pruner:
    def __init__(
        self, source: RuleSource, tiers: list[int], read: tuple[int, int, int], pairs: int
    ) -> None: ...
    def survey(self, progress: Callable[[int], None]) -> list[int]: ...
    def write_rules(
        self,
        lowest: int,
        blocks: Callable[[Table, bytes, bytes], None],
        progress: Callable[[int], None],
    ) -> int: ...
    def write_lexicon(self, blocks: Callable[[Table, bytes, bytes], None]) -> None: ...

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
        terms: Sequence[tuple[int, int, Sequence[str], Sequence[tuple[int, float]], bool, bool]],
        tree: Sequence[tuple[int, int, Sequence[int], int, int, float, float]],
        is_fragment: bool,
        examples: Sequence[tuple[Sequence[str], Sequence[str], Links, float, bool]],
        templates: Sequence[tuple[Sequence[_Span], Sequence[Symbol], Sequence[_Span], float, bool]],
    ) -> None: ...
    def set_joint_rows(self, rows: Sequence[Sequence[int]]) -> None: ...
    def set_log_odds(self, odds: NDArray[np.float32]) -> None: ...

class GrammarOptions:
    def __init__(
        self,
        gapless: int = NO_LIMIT,
        inner_gaps: int = NO_LIMIT,
        edge_gaps: int = NO_LIMIT,
        table_limit: int = NO_LIMIT,
        best_alignment: bool = True,
        has_labels: bool = False,
        orient_invented: bool = False,
        conserves_atoms: bool = False,
        is_imported: bool = False,
    ) -> None: ...

class Grammar:
    def __init__(self, source: RuleSource, options: GrammarOptions, budget: int) -> None: ...
    def lend_lexicon(self) -> None: ...
    def add_model(self, model: object, state_type: type, spell: Callable[[str], str]) -> None: ...
    def add_joint_model(self, network: JointNetwork, row_of: Callable[[str], int]) -> None: ...
    def set_weights(self, weights: Sequence[float]) -> None: ...
    def set_revision(self, tiers: Sequence[int], banned: list[bytes]) -> None: ...
    def cache_bytes(self) -> int: ...
    def search(
        self, sentence: Sentence, options: SearchOptions, size: int, with_rules: bool
    ) -> _Found: ...
    def each_rule(self, key: bytes, visit: Callable[[RuleRow], None]) -> None: ...
    def matching_keys(self, sentence: Sentence, options: SearchOptions) -> list[bytes]: ...
    def translations(self, source: Sequence[int], wanted: int) -> list[tuple[list[str], float]]: ...
    def word_counts(
        self, source: Sequence[int], target: Sequence[int]
    ) -> tuple[list[float], list[float]]: ...
    def word_pairs(self, source: Sequence[int], target: Sequence[int]) -> bytes: ...

class BadLine(Exception): ...

class Dialect(Enum):
    MOSES = 0
    CDEC = 1
    JOSHUA = 2
    REORDERING = 3

class _TableFormat(Protocol):
    """Explained in hiero/interop/tables.py."""

    @property
    def dialect(self) -> Dialect: ...
    @property
    def scores(self) -> Sequence[str]: ...
    @property
    def hierarchical(self) -> bool: ...
    @property
    def prefix(self) -> str: ...
    @property
    def columns(self) -> Sequence[int | None]: ...
    @property
    def by_target(self) -> bool: ...

_ParsedLine: TypeAlias = tuple[
    tuple[Symbol, ...],
    tuple[Symbol, ...],
    list[tuple[int, int]],
    list[tuple[str, float]],
    list[float],
    list[float],
    str,
    list[str],
]
"""Source, target, links, features, the three counts, orientations, label, the gaps' labels."""
_AddWords: TypeAlias = Callable[[Sequence[str]], Mapping[str, int]]

class LineParser:
    def parse(self, line: str) -> _ParsedLine: ...

class Spool:
    features: list[str]
    entities: set[tuple[str, str]]
    longest_source: int
    def __init__(
        self,
        memory: int,
        frames: _FrameWriter,
        known: Sequence[str],
        weights: dict[str, float] | None,
    ) -> None: ...
    def add(self, parser: LineParser, line: str, may_be_glue: bool) -> bool: ...
    def flush(self) -> None: ...

def line_parser(
    form: _TableFormat,
    odd_number: Callable[[str], float],
    odd_links: Callable[[str, int, int], Links],
) -> LineParser: ...
def export_rules(
    grammar: Grammar,
    keys: Iterable[bytes],
    form: _TableFormat,
    names: dict[int, str],
    quote: Callable[[str], str],
    write: Callable[[bytes], object],
) -> None: ...
def import_rules(
    records: RunRange,
    joins: bool,
    sink: CountSink,
    add_sources: _AddWords,
    add_targets: _AddWords,
    progress: Callable[[int], None],
) -> None: ...

class ProbingTable:
    def __init__(self, start: int, buckets: int, bucket_bytes: int) -> None: ...

class TrieLevel:
    def __init__(
        self,
        array: int,
        array_size: int,
        rows: int,
        prob_table: int,
        backoff_table: int,
        word_bits: int,
        prob_bits: int,
        backoff_bits: int,
        pointer_bits: int,
    ) -> None: ...

class PagedState: ...

class FullScore:
    log_prob: float
    ngram_length: int
    oov: bool

class PagedModel:
    order: int
    @staticmethod
    def probing(descriptor: int, budget: int, tables: Sequence[ProbingTable]) -> PagedModel: ...
    @staticmethod
    def trie(
        descriptor: int, budget: int, words: int, unigrams: int, levels: Sequence[TrieLevel]
    ) -> PagedModel: ...
    def __contains__(self, word: str) -> bool: ...
    def NullContextWrite(self, state: PagedState) -> None: ...
    def BeginSentenceWrite(self, state: PagedState) -> None: ...
    def BaseScore(self, before: PagedState, word: str, after: PagedState) -> float: ...
    def BaseFullScore(self, before: PagedState, word: str, after: PagedState) -> FullScore: ...

def text_hash(text: str) -> int: ...
def first_side(key: bytes) -> bytes: ...
def source_symbols(key: bytes) -> list[int]: ...
def rule_key(source: Sequence[int], target: Sequence[int]) -> tuple[bytes, bytes]: ...
def put_pair(
    source: Sequence[int],
    target: Sequence[int],
    alignments: Sequence[Sequence[tuple[int, int]]],
    weight: int,
) -> bytes: ...
def read_pair(
    data: bytes,
) -> tuple[list[int], list[int], tuple[tuple[tuple[int, int], ...], ...], int, bytes]: ...
def change_postings(run: bytes, changed: Sequence[int], adds: bool) -> list[tuple[int, bytes]]: ...
def posted_digests(run: bytes, low: int, high: int, most: int) -> list[int]: ...
def is_packed(block: bytes) -> bool: ...
def read_block(table: Table, data: bytes) -> list[tuple[bytes, int]]: ...
def merge_tiers(
    source: RuleSource,
    tiers: Sequence[int],
    table: Table,
    first: bytes,
    budget: int,
    blocks: _BlockSink,
) -> bytes: ...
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

_Floats = NDArray[np.float32]

def add_product(left: _Floats, right: _Floats, out: _Floats) -> None: ...
def run_lstm(weights: _Floats, gates: _Floats, cells: _Floats, states: _Floats) -> None: ...
def run_lstm_back(
    weights: _Floats, gates: _Floats, cells: _Floats, d_states: _Floats, d_gates: _Floats
) -> None: ...
def softmax_rows(scores: _Floats, normalisers: _Floats) -> None: ...
def add_rows(sums: _Floats, places: NDArray[np.intp], rows: _Floats) -> None: ...
def adam_step(
    gradient: _Floats,
    weights: _Floats,
    means: _Floats,
    squares: _Floats,
    rate: float,
    kept: float,
    mean_rate: float,
    square_rate: float,
    epsilon: float,
) -> None: ...

class JointNetwork:
    def __init__(
        self,
        source: tuple[NDArray[np.int8], _Floats],
        target: tuple[NDArray[np.int8], _Floats],
        word_bias: _Floats,
        weights: Sequence[_Floats],
    ) -> None: ...
    def score_words(
        self, source_rows: Sequence[Sequence[int]], rows: Sequence[int], anchors: Sequence[int]
    ) -> float: ...
