"""Builds one generation of blocks: extracts, sorts by target, sorts by source, and stores."""

import tempfile
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from hiero import _native
from hiero.batches import batches
from hiero.grammar.symbols import WordIds
from hiero.pairs import AlignedPair
from hiero.pipelines.building.runs import KeyRange, Run, SortedRunWriter, key_ranges, read_frames
from hiero.pipelines.building.tasks import BlockFiles, BlockWriter, Tasks
from hiero.processes import map_in_processes
from hiero.resources import Resources
from hiero.store.base.blocks import BASE, chained
from hiero.store.store import Store

SHARD_WORDS = 200_000
_WORDS_PER_BATCH = 20_000
_BYTES_PER_TRANSACTION = 2 << 20
_RANGES_PER_RELEASE = 4
"""The disk space of merged runs is freed each time this many key ranges are done."""
_PROCESS_BYTES = 100 << 20
"""The memory that a process takes before it sorts anything."""
_MIN_SORT_BYTES, _MAX_SORT_BYTES = 4 << 20, 256 << 20

Job = TypeVar("Job")
Result = TypeVar("Result")

AddWords = Callable[[Sequence[str]], Mapping[str, int]]
"""Adds words to a vocabulary, and returns their ids."""
ImportedRules = Callable[[_native.CountSink, AddWords, AddWords], None]
"""A function that gives a sink rules with fixed features. Its other two arguments give ids to
source words and to target words."""


def shards(pairs: Iterable[AlignedPair]) -> Iterator[list[AlignedPair]]:
    return batches(pairs, SHARD_WORDS, lambda pair: len(pair.source) + len(pair.target))


@contextmanager
def building(store: Store, resources: Resources) -> Iterator["Builder"]:
    with tempfile.TemporaryDirectory(prefix="hiero-", dir=resources.temp_dir) as folder:
        yield Builder(store, resources, Path(folder).absolute())


class Builder:
    """Collects shards of pairs, imported rules or finished blocks, for `finish` to store."""

    def __init__(self, store: Store, resources: Resources, folder: Path) -> None:
        self._store = store
        self._resources = resources
        spare = resources.memory - _PROCESS_BYTES
        self._workers = max(1, min(resources.workers, spare // (2 * _PROCESS_BYTES)))
        memory = spare // self._workers - _PROCESS_BYTES
        self._tasks = Tasks(
            store.settings, folder, min(max(memory, _MIN_SORT_BYTES), _MAX_SORT_BYTES)
        )
        self._finished_rules = 0
        self._shards: list[Path] = []
        self._rules: list[Run] = []
        self._lexicon: list[Run] = []
        self._blocks: BlockFiles = {table: [] for table in _native.Table}

    def add_shard(self, pairs: Sequence[AlignedPair], ids: WordIds) -> None:
        self._shards.append(self._tasks.write_shard(len(self._shards), pairs, ids))

    def add_imported(self, rules: ImportedRules) -> None:
        writer = SortedRunWriter(self._tasks.folder)
        sink = _native.SortingSink(self._tasks.memory, writer, SortedRunWriter(self._tasks.folder))
        rules(sink, self._store.sources.add, self._store.targets.add)
        sink.flush()
        self._rules += writer.runs

    def add_blocks(self, write: Callable[[BlockWriter], int]) -> None:
        """Takes finished blocks, which need no sorting. `write` returns their number of rules."""
        blocks = BlockWriter(self._tasks.folder)
        self._finished_rules = write(blocks)
        self._keep(blocks.files())

    def finish(self, generation: int) -> int:
        """Stores the blocks, in many small transactions. Returns the number of rules."""
        tasks = self._tasks
        self._write_word_hashes()
        for rules, lexicon in self._run("Extracting rules", tasks.extract, self._shards):
            self._rules += rules
            self._lexicon += lexicon
        for shard in self._shards:
            shard.unlink()
        self._keep(tasks.merge_lexicon(*key_ranges(self._lexicon, split=False)))
        _delete(self._lexicon)
        by_source: list[Run] = []
        for rules, blocks in self._merge("Counting targets", tasks.merge_by_target, self._rules):
            by_source += rules
            self._keep(blocks)
        total = self._finished_rules
        for size, blocks in self._merge("Compressing rules", tasks.merge_by_source, by_source):
            total += size
            self._keep(blocks)
        self._store_blocks(generation)
        return total

    def _run(
        self, stage: str, task: Callable[[Job], Result], jobs: Sequence[Job]
    ) -> Iterator[Result]:
        if executor := self._resources.executor:
            results = executor.map(task, jobs)
        else:
            results = map_in_processes(task, jobs, min(self._workers, len(jobs)))
        self._resources.progress(stage, 0, len(jobs))
        for done, result in enumerate(results, 1):
            self._resources.progress(stage, done, len(jobs))
            yield result

    def _merge(
        self, stage: str, task: Callable[[KeyRange], Result], runs: Sequence[Run]
    ) -> Iterator[Result]:
        """Runs `task` on each key range, and frees the runs' disk space as their ranges are
        done."""
        ranges = key_ranges(runs)
        for done, result in enumerate(self._run(stage, task, ranges), 1):
            if done < len(ranges) and done % _RANGES_PER_RELEASE == 0:
                ranges[done].free_earlier()
            yield result
        _delete(runs)

    def _keep(self, blocks: BlockFiles) -> None:
        for table, files in blocks.items():
            self._blocks[table] += files

    def _write_word_hashes(self) -> None:
        with self._tasks.word_hashes.open("wb") as file, self._store.reading():
            array("Q", [0] * _native.FIRST_WORD).tofile(file)
            for words in batches(self._store.targets, _WORDS_PER_BATCH):
                array("Q", map(_native.text_hash, words)).tofile(file)

    def _store_blocks(self, generation: int) -> None:
        for done, table in enumerate(BASE.tables):
            self._resources.progress("Storing rules", done, len(BASE.tables))
            blocks = _consume(self._blocks[table])
            for rows in batches(chained(blocks), _BYTES_PER_TRANSACTION, lambda row: len(row[2])):
                with self._store.writing():
                    self._store.blocks.insert(generation, table, rows)


def _consume(runs: Iterable[Run]) -> Iterator[tuple[bytes, bytes]]:
    for run in runs:
        yield from read_frames(run.path)
        run.path.unlink()


def _delete(runs: Iterable[Run]) -> None:
    for run in runs:
        run.path.unlink()
