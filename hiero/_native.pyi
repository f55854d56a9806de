"""The C++ inner loops, whose sources are in hiero/native/.

A side of a rule is a list of symbols: gaps from FIRST_GAP up, and word ids from FIRST_WORD up. A
key is a side encoded as bytes. Stored counts are whole numbers of 1/UNIT.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import Enum, IntEnum
from typing import Any, NoReturn, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hiero.grammar.rule import Symbol
from hiero.grammar.source import RuleSource
from hiero.pairs import Links

NO_LIMIT: int
COMMON_RULES: int
"""How many of a source side's commonest rules are stored apart from its rare ones."""
UNIT: int
FIRST_GAP: int
FIRST_WORD: int
MAX_SYMBOLS: int
"""The most words and gaps on one side of a rule."""
JOINT_FARTHEST: int
"""The joint model treats all longer jumps as jumps of this many words."""
JOINT_MAX_WORDS: int
"""The longest source sentence that the joint model reads."""
MAX_WORDS: int
"""The longest sentence that one search takes."""
ATOM_MARK: str
"""The first character of an atom: a token that stands for a number or a placeholder."""
HYPHEN: str
"""Stands between the parts of a hyphenated compound."""
JOINT: str
"""Stands between the parts of a closed compound: `Funktion @+@ Name` is Funktionsname."""
FEATURES: tuple[str, ...]
"""The names of the built-in features, in the order of their ids."""
RULE_FEATURES: tuple[str, ...]
STATEFUL_FEATURES: tuple[str, ...]
FEATURE_WEIGHTS: dict[str, float]
"""The untuned weights of the registered features that every system has."""

class Damaged(Exception):
    """Stored data is corrupt."""

def watch_memory_faults() -> None:
    """From now on, an unreadable mapped file is named before its signal ends the process."""

def guarded(function: Callable[..., Any], fail: Callable[[], NoReturn]) -> Callable[..., Any]:
    """Wraps a language model's native method, which must run no Python code where it may fault.

    `fail` is called instead once the method faults, raises `Damaged`, or gives an impossible score.
    """

class Table(IntEnum):
    """The tables of blocks in a store, which native/coding/columns.hpp describes."""

    RULES = 0
    RARE_RULES = 1
    SINGLE_RULES = 2
    TARGETS = 3
    LEXICON = 4

class System(Enum):
    """The kinds of search, which native/search/options.hpp describes."""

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
"""An applied rule: its span, its gaps' spans, each source symbol's position in the sentence (-1 if
it is not a word), its tree fragment, its target, each target word's links as a bit set, and whether
it passes an unknown word through."""
RuleRow: TypeAlias = tuple[
    tuple[Symbol, ...],
    list[int],
    list[tuple[int, float]],
    tuple[float, ...],
    tuple[int, int, int],
    bool,
]
"""A stored rule: its target, each target word's links as a bit set, (feature id, value) pairs, its
log orientation probabilities, the counts of (rule, source, target), and whether it is banned."""

_Found: TypeAlias = tuple[
    list[list[tuple[str, int, int, float, float]]],
    bytes,
    list[RuleUse],
    list[list[tuple[int, list[int]]]],
]
"""A search's result: each translation's tokens (the fields of `TargetToken`), a float64 matrix with
each translation's features, the rules used, and each translation's derivation as (index of a rule,
positions of its target words) pairs."""

class RuleLimits:
    """The limits of rule extraction, which native/building/extraction.hpp describes."""

    def __init__(
        self,
        max_phrase: int = 0,
        max_initial: int = 0,
        max_symbols: int = 0,
        max_gaps: int = 0,
        normalized: bool = False,
        neighbour_limit: int = 0,
        by_placement: bool = False,
    ) -> None: ...

class CountSink:
    """Receives the counts of rules and word pairs."""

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
    """Writes counts as sorted runs, for building a base."""

    def __init__(self, memory: int, rules: _FrameWriter, lexicon: _FrameWriter) -> None: ...
    def flush(self) -> None: ...

class Changes(CountSink):
    """Collects changes to counts, and writes them as a tier of updates."""

    def add_word_pair(self, key: bytes, count: int) -> None: ...
    def replace_rule(self, source: bytes, row: bytes) -> None: ...
    def write_tier(self, grammar: Grammar, blocks: _BlockSink) -> int:
        """Returns the net number of rules that the grammar gains."""

class Audit(CountSink):
    """Checksums of counts, for comparing a store with a fresh extraction."""

    size: int
    rules: int
    rule_targets: int
    targets: int
    lexicon: int
    def add_count(self, table: Table, key: bytes, count: int) -> None: ...
    def add_side(self, grammar: Grammar, key: bytes) -> bool:
        """Adds a source side's stored rules, and returns whether they sum to the side's count."""

class Sweep(Enum):
    """The models that one pass of the aligner uses. Each adds to those before it."""

    RANDOM = 0
    WORDS = 1
    JUMPS = 2
    FERTILITY = 3

class WordNumbering:
    """Gives the aligner its ids. native/alignment/ gives the formats of the aligner's bytes."""

    def __init__(self, word_bytes: int) -> None: ...
    def deal(self, text: bytes, hands: int) -> list[bytes]: ...
    def bytes_for(self, pair_bytes: int) -> int: ...
    def create_counts(self, counts: NDArray[np.uint8]) -> None: ...

def sample_choices(
    counts: NDArray[np.uint8], sweep: Sweep, seed: int, cells: NDArray[np.uint32], choices: bytes
) -> bytes: ...
def choose_links(
    counts: NDArray[np.uint8], sweep: Sweep, seed: int, cells: NDArray[np.uint32], choices: bytes
) -> bytes: ...
def replace_choices(
    counts: NDArray[np.uint8], cells: NDArray[np.uint32], before: bytes, drawn: bytes
) -> None: ...

class Pruner:
    """Grades rules by significance, and copies those of at least a chosen grade."""

    def __init__(
        self, source: RuleSource, tiers: list[int], read: tuple[int, int, int], pairs: int
    ) -> None: ...
    def survey(self, progress: Callable[[int], None]) -> list[int]:
        """Returns how many rules have each grade."""
    def write_rules(
        self,
        lowest: int,
        blocks: Callable[[Table, bytes, bytes], None],
        progress: Callable[[int], None],
    ) -> int: ...
    def write_lexicon(self, blocks: Callable[[Table, bytes, bytes], None]) -> None: ...

class RunRange:
    """The keys of sorted runs from `low` up to but not including `high` (empty for no end)."""

    def __init__(self, runs: list[Callable[[], bytes]], low: bytes, high: bytes) -> None: ...

class WordList:
    def __init__(self, lines: bytes) -> None:
        """Each word is followed by a line feed."""
    def __len__(self) -> int: ...
    def __contains__(self, word: object) -> bool: ...
    def find(self, word: str) -> int | None:
        """The word's place in the list."""

class SearchOptions:
    def __init__(
        self,
        system: System,
        reordering_limit: int,
        rule_span: int,
        beam: int,
        threshold: float,
        sharpness: float,
        orients_gap_rules: bool = False,
    ) -> None: ...

class Sentence:
    """The input of a search. Its tuples hold the structs of native/core/sentence.hpp."""

    def __init__(
        self,
        words: Sequence[str],
        ids: Sequence[int],
        terms: Sequence[tuple[int, int, Sequence[str], Sequence[tuple[int, float]], bool, bool]],
        tree: Sequence[tuple[int, int, Sequence[int], int, int, float, float]],
        is_fragment: bool,
        examples: Sequence[tuple[Sequence[str], Sequence[str], Links, float, bool, int, bool]],
        templates: Sequence[tuple[Sequence[_Span], Sequence[Symbol], Sequence[_Span], float, bool]],
    ) -> None: ...
    def set_joint_rows(self, rows: Sequence[Sequence[int]]) -> None: ...
    def set_log_odds(self, odds: NDArray[np.float32]) -> None: ...

class GrammarOptions:
    """How rules are loaded, which native/grammar/options.hpp describes."""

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
        checks_meaning: bool = False,
        by_placement: bool = False,
    ) -> None: ...

class Fault(Enum):
    """The kinds of fault that native/meaning/meaning.hpp describes."""

    NEGATION = 0
    IMPLIED_NEGATION = 1
    DROPPED = 2
    ADDED = 3

_Review: TypeAlias = tuple[list[tuple[Fault, int, int]], list[float]]
"""Each fault with its source and target position or -1, and p(word | its source) for each word."""

class Negators:
    def __init__(
        self, strong: Sequence[str], weak: Sequence[str], prefixes: Sequence[str]
    ) -> None: ...

class Grammar:
    """A model's index, scorers and rule cache, whose caches share `budget` bytes."""

    def __init__(self, source: RuleSource, options: GrammarOptions, budget: int) -> None: ...
    def lend_lexicon(self) -> None:
        """Turns on the features that judge words against the whole sentence."""
    def add_model(self, model: object, state_type: type, spell: Callable[[str], str]) -> None: ...
    def add_joint_model(self, network: JointNetwork, row_of: Callable[[str], int]) -> None: ...
    def set_weights(self, weights: Sequence[float]) -> None: ...
    def set_revision(self, tiers: Sequence[int], banned: list[bytes]) -> None: ...
    def set_polarity(
        self,
        source: Negators,
        target: Negators,
        opposites: Sequence[tuple[Sequence[str], Sequence[str]]],
    ) -> None:
        """Each of `opposites` has the spellings of a source word, and those of a target word."""
    def review(self, source: Sequence[int], words: Sequence[str], links: Sequence[int]) -> _Review:
        """Checks a translation, each of whose `words` is linked to a source position or to -1."""
    def cache_bytes(self) -> int: ...
    def search(
        self,
        sentence: Sentence,
        options: SearchOptions,
        size: int,
        with_rules: bool,
        contenders: int,
        reach: float,
    ) -> _Found:
        """Finds `size` translations, or up to `contenders` within `reach` of the best score."""
    def set_candidates(self, gapless: int, inner_gaps: int, edge_gaps: int) -> None: ...
    def set_word_forms(self, forms_of: Callable[[str], Sequence[str]]) -> None: ...
    def each_rule(self, key: bytes, visit: Callable[[RuleRow], None]) -> None: ...
    def matching_keys(self, sentence: Sentence, options: SearchOptions) -> list[bytes]:
        """Returns the source keys of the stored rules that match the sentence."""
    def translations(self, source: Sequence[int], wanted: int) -> list[tuple[list[str], float]]:
        """Returns a phrase's commonest translations, each with its probability."""
    def word_counts(
        self, source: Sequence[int], target: Sequence[int]
    ) -> tuple[list[float], list[float]]:
        """Returns the lexicon's counts of the source words, and of the target words."""
    def word_pairs(self, source: Sequence[int], target: Sequence[int]) -> bytes:
        """Returns float32 p(target | source) and p(source | target) for every pair of words."""

class BadLine(Exception):
    """A line of a rule table cannot be read."""

class Dialect(Enum):
    MOSES = 0
    CDEC = 1
    JOSHUA = 2
    REORDERING = 3

class _TableFormat(Protocol):
    """The form of a rule table. hiero/interop/tables.py explains the fields."""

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
"""A table's line: source, target, links, features, the counts of (rule, source, target),
orientations, the rule's label, and its gaps' labels."""
_AddWords: TypeAlias = Callable[[Sequence[str]], Mapping[str, int]]

class LineParser:
    def parse(self, line: str) -> _ParsedLine: ...

class Spool:
    """Keeps the parsed lines of a table on disk until `import_rules` reads them."""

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
    fallback_number: Callable[[str], float],
    fallback_links: Callable[[str, int, int], Links],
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
    """Where one hash table lies in a KenLM probing binary."""

    def __init__(self, start: int, buckets: int, bucket_bytes: int) -> None: ...

class TrieLevel:
    """Where the n-grams of one order lie in a KenLM trie binary."""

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
    """A KenLM binary that is read through a bounded cache, with kenlm.Model's method names."""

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
def first_side(key: bytes) -> bytes:
    """Returns the symbols at the start of a key, up to and including the first zero."""

def source_symbols(key: bytes) -> list[int]: ...
def rule_key(source: Sequence[int], target: Sequence[int]) -> tuple[bytes, bytes]:
    """Returns the source key and the target key."""

def put_pair(
    source: Sequence[int],
    target: Sequence[int],
    alignments: Sequence[Sequence[tuple[int, int]]],
    weight: int,
) -> bytes: ...
def read_pair(
    data: bytes,
) -> tuple[list[int], list[int], tuple[tuple[tuple[int, int], ...], ...], int, bytes]:
    """Decodes one pair. Returns source, target, alignments, weight and the bytes that follow."""

def change_postings(run: bytes, changed: Sequence[int], adds: bool) -> list[tuple[int, bytes]]:
    """Adds or removes sorted postings, and returns the run as (last posting, bytes) parts."""

def posted_digests(run: bytes, low: int, high: int, most: int) -> list[int]:
    """Returns the digests of at most `most` postings from `low` to `high` inclusive."""

def is_packed(block: bytes) -> bool: ...
def read_block(table: Table, data: bytes) -> list[tuple[bytes, int]]:
    """Returns a block's keys, each with its count (zero in a block of rules)."""

def merge_tiers(
    source: RuleSource,
    tiers: Sequence[int],
    table: Table,
    first: bytes,
    budget: int,
    blocks: _BlockSink,
) -> bytes:
    """Merges about `budget` bytes, and returns the key to resume from (empty when done)."""

def write_lexicon(keys: RunRange, blocks: _BlockSink) -> None: ...
def pass_by_target(
    keys: RunRange, min_times: int, memory: int, frames: _FrameWriter, blocks: _BlockSink
) -> None:
    """The first pass of a build: writes the target counts, and sorts the rules by source."""

def pass_by_source(
    range: RunRange,
    common: int,
    kept: int,
    hashes: NDArray[np.uint64],
    blocks: _BlockSink,
) -> int:
    """The second pass of a build: writes the rules, and returns their number."""

_Floats = NDArray[np.float32]

def multiply(left: _Floats, right: _Floats, start: _Floats, out: _Floats) -> None:
    """Writes `start + left @ right` to `out`. `start` may be `out` itself, or have one row."""

def run_lstm(weights: _Floats, gates: _Floats, cells: _Floats, states: _Floats) -> None: ...
def run_lstm_back(
    weights: _Floats, gates: _Floats, cells: _Floats, d_states: _Floats, d_gates: _Floats
) -> None: ...
def softmax_rows(scores: _Floats, normalisers: _Floats) -> None:
    """Turns each row into probabilities in place, and writes each row's log normaliser."""

def add_rows(sums: _Floats, places: NDArray[np.intp], rows: _Floats) -> None:
    """Adds each `rows[i]` to `sums[places[i]]`."""

def sparse_adam_step(
    table: _Floats,
    squares: _Floats,
    rows: NDArray[np.intp],
    gradients: _Floats,
    rate: float,
    kept: float,
    square_rate: float,
    epsilon: float,
) -> None: ...
def adam_step(
    gradient: _Floats,
    weights: _Floats,
    means: _Floats,
    squares: _Floats,
    rate: float,
    mean_rate: float,
    square_rate: float,
    epsilon: float,
) -> None: ...

class JointNetwork:
    """The weights of the joint model. Each embedding table is (int8 values, row scales)."""

    def __init__(
        self,
        source: tuple[NDArray[np.int8], _Floats],
        target: tuple[NDArray[np.int8], _Floats],
        word_bias: _Floats,
        weights: Sequence[_Floats],
    ) -> None: ...
    def score(
        self,
        source_rows: Sequence[Sequence[int]],
        translations: Sequence[tuple[Sequence[int], Sequence[int]]],
    ) -> list[tuple[float, float]]:
        """For each (rows, anchors), the log probability of the words, and that of the links."""
