"""The steps of a build that may run in other processes or on other machines."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
import zstandard

from hiero import _native
from hiero._native import COMMON_RULES, Table
from hiero.grammar.extraction.registry import extractor_for
from hiero.grammar.symbols import WordIds
from hiero.pairs import AlignedPair
from hiero.pipelines.building.runs import KeyRange, Run, RunWriter, SortedRunWriter
from hiero.settings import ModelSettings
from hiero.work.work import write_whole

_COMPRESSION_LEVEL = 5
"""On imported rules, which are mostly floats, level 12 takes five times as long to save 3%."""
_BYTES_A_MERGED_RUN = 80 << 10
"""What reading a run takes from the room for sorting."""

BlockFiles = dict[int, list[Run]]
"""Compressed blocks in key order, by table."""


@dataclass(frozen=True)
class Shard:
    """Some pairs, which must pickle, and the file of their words' ids."""

    pairs: Iterable[AlignedPair]
    ids: Path

    def write_ids(self, ids: WordIds) -> None:
        write_whole(self.ids, json.dumps([ids.source, ids.target]).encode())

    def read_ids(self) -> WordIds:
        return WordIds(*json.loads(self.ids.read_bytes()))


class Merged(NamedTuple):
    """What a pass made of the keys from `low` to just before `high`."""

    low: bytes
    high: bytes
    blocks: BlockFiles
    runs: list[Run]
    """Rules that go on to the next pass."""
    rules: int
    """How many rules the blocks hold."""


@dataclass(frozen=True)
class Tasks:
    settings: ModelSettings
    folder: Path
    memory: int
    """The bytes that each task may use for sorting."""

    @property
    def word_hashes(self) -> Path:
        """The file of the target words' hashes, by id. They break ties between rules' counts."""
        return self.folder / "hashes"

    def extract(self, shard: Shard) -> tuple[list[Run], list[Run]]:
        """Extracts a shard. Returns runs of rules sorted by target side, and runs of word pairs."""
        rules, lexicon = SortedRunWriter(self.folder), SortedRunWriter(self.folder)
        sink = _native.SortingSink(self.memory, rules, lexicon)
        extractor, ids = extractor_for(self.settings), shard.read_ids()
        for pair in shard.pairs:
            extractor.count_pair(sink, pair, ids)
        sink.flush()
        return rules.runs, lexicon.runs

    def merge_lexicon(self, keys: KeyRange) -> Merged:
        blocks = BlockWriter(self.folder, Table.LEXICON)
        _native.write_lexicon(keys.open(), blocks)
        return Merged(keys.low, keys.high, blocks.files(), [], 0)

    def merge_by_target(self, keys: KeyRange) -> Merged:
        """Counts target sides, and sorts the rules by source side."""
        rules, blocks = SortedRunWriter(self.folder), BlockWriter(self.folder, Table.TARGETS)
        memory = max(self.memory - _BYTES_A_MERGED_RUN * len(keys.starts), self.memory // 4)
        _native.pass_by_target(keys.open(), self.settings.min_count, memory, rules, blocks)
        return Merged(keys.low, keys.high, blocks.files(), rules.runs, 0)

    def merge_by_source(self, keys: KeyRange) -> Merged:
        """Groups rules by source side."""
        blocks = BlockWriter(self.folder, Table.RULES, Table.RARE_RULES)
        # A foreign model's rules are chosen by score, so none can be set aside as rare.
        common = _native.NO_LIMIT if self.settings.origin == "foreign" else COMMON_RULES
        kept = self.settings.max_rules_per_source or _native.NO_LIMIT
        hashes = np.memmap(self.word_hashes, dtype=np.uint64, mode="r")
        rules = _native.pass_by_source(keys.open(), common, kept, hashes, blocks)
        return Merged(keys.low, keys.high, blocks.files(), [], rules)


class BlockWriter:
    """Compresses the blocks that native code writes, into temporary files by table."""

    def __init__(self, folder: Path, *tables: Table) -> None:
        self._writers = {table: RunWriter(folder) for table in tables}
        self._compressor = zstandard.ZstdCompressor(level=_COMPRESSION_LEVEL)

    def __call__(self, table: Table, key: bytes, block: bytes) -> None:
        data = block if _native.is_packed(block) else self._compressor.compress(block)
        self._writers[table](key, data)

    def files(self) -> BlockFiles:
        return {int(table): writer.runs for table, writer in self._writers.items()}
