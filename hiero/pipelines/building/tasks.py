"""The steps of a build that may run in other processes or on other machines."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
import zstandard

from hiero import _native
from hiero._native import COMMON_RULES, Table
from hiero.grammar.extraction.registry import extractor_for
from hiero.grammar.symbols import WordIds
from hiero.pairs import AlignedPair
from hiero.pipelines.building.runs import KeyRange, Run, RunWriter, SortedRunWriter
from hiero.settings import ModelSettings
from hiero.store.pair_blocks import pack, unpack

_COMPRESSION_LEVEL = 5
"""On imported rules, which are mostly floats, level 12 takes five times as long to save 3%."""

BlockFiles = dict[int, list[Run]]
"""Compressed blocks in key order, by table."""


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

    def write_shard(self, number: int, pairs: Sequence[AlignedPair], ids: WordIds) -> Path:
        path = self.folder / f"shard-{number}"
        path.write_bytes(json.dumps(asdict(ids)).encode() + b"\n" + pack(pairs))
        return path

    def extract(self, shard: Path) -> tuple[list[Run], list[Run]]:
        """Extracts a shard. Returns runs of rules sorted by target side, and runs of word pairs."""
        header, pairs = shard.read_bytes().split(b"\n", 1)
        ids = WordIds(**json.loads(header))
        rules, lexicon = SortedRunWriter(self.folder), SortedRunWriter(self.folder)
        sink = _native.SortingSink(self.memory, rules, lexicon)
        extractor = extractor_for(self.settings)
        for pair in unpack(pairs):
            extractor.count_pair(sink, pair, ids)
        sink.flush()
        return rules.runs, lexicon.runs

    def merge_lexicon(self, keys: KeyRange) -> BlockFiles:
        blocks = BlockWriter(self.folder)
        _native.write_lexicon(keys.open(), blocks)
        return blocks.files()

    def merge_by_target(self, keys: KeyRange) -> tuple[list[Run], BlockFiles]:
        """Counts target sides. Returns runs of rules sorted by source side, and blocks of
        counts."""
        rules, blocks = SortedRunWriter(self.folder), BlockWriter(self.folder)
        _native.pass_by_target(keys.open(), self.settings.min_count, self.memory, rules, blocks)
        return rules.runs, blocks.files()

    def merge_by_source(self, keys: KeyRange) -> tuple[int, BlockFiles]:
        """Groups rules by source side. Returns the number of rules, and their blocks."""
        blocks = BlockWriter(self.folder)
        # A foreign model's rules are chosen by score, so none can be set aside as rare.
        common = _native.NO_LIMIT if self.settings.origin == "foreign" else COMMON_RULES
        kept = self.settings.max_rules_per_source or _native.NO_LIMIT
        hashes = np.memmap(self.word_hashes, dtype=np.uint64, mode="r")
        return _native.pass_by_source(keys.open(), common, kept, hashes, blocks), blocks.files()


class BlockWriter:
    """Compresses the blocks that native code writes, into temporary files by table."""

    def __init__(self, folder: Path) -> None:
        self._writers = {table: RunWriter(folder) for table in Table}
        self._compressor = zstandard.ZstdCompressor(level=_COMPRESSION_LEVEL)

    def __call__(self, table: Table, key: bytes, block: bytes) -> None:
        data = block if _native.is_packed(block) else self._compressor.compress(block)
        self._writers[table](key, data)

    def files(self) -> BlockFiles:
        return {int(table): writer.runs for table, writer in self._writers.items()}
