"""Builds one generation of blocks: extracts, sorts by target, sorts by source, and stores."""

import tempfile
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from hiero import _native
from hiero.batches import batches
from hiero.corpus.pairs import AlignedPair
from hiero.grammar.extraction import WordIds, count_imported
from hiero.grammar.rule import ScoredRule
from hiero.processes import map_in_processes
from hiero.resources import Resources
from hiero.store.blocks import TABLES, chained
from hiero.store.building.runs import Run, RunWriter, key_ranges, read_frames
from hiero.store.building.tasks import BlockFiles, Tasks
from hiero.store.store import Store

SHARD_WORDS = 200_000
_RULES_A_BATCH = 20_000
_BYTES_A_TRANSACTION = 2 << 20
_PROCESS_BYTES = 100 << 20
"""What a process takes before it sorts anything."""
_MIN_SORT_BYTES, _MAX_SORT_BYTES = 4 << 20, 256 << 20

Job = TypeVar("Job")
Result = TypeVar("Result")


def shards(pairs: Iterable[AlignedPair]) -> Iterator[list[AlignedPair]]:
    return batches(pairs, SHARD_WORDS, lambda pair: len(pair.source) + len(pair.target))


@contextmanager
def building(store: Store, resources: Resources) -> Iterator["Builder"]:
    with tempfile.TemporaryDirectory(prefix="hiero-", dir=resources.temp_dir) as folder:
        yield Builder(store, resources, Path(folder).absolute())


class Builder:
    def __init__(self, store: Store, resources: Resources, folder: Path) -> None:
        self._store = store
        self._resources = resources
        spare = resources.memory - _PROCESS_BYTES
        self._workers = max(1, min(resources.workers, spare // (2 * _PROCESS_BYTES)))
        memory = spare // self._workers - _PROCESS_BYTES
        self._tasks = Tasks(
            store.settings, folder, min(max(memory, _MIN_SORT_BYTES), _MAX_SORT_BYTES)
        )
        self._shards: list[Path] = []
        self._rules: list[Run] = []
        self._lexicon: list[Run] = []
        self._blocks: BlockFiles = {table: [] for table in _native.Table}

    def add_shard(self, pairs: Sequence[AlignedPair], ids: WordIds) -> None:
        self._shards.append(self._tasks.write_shard(len(self._shards), pairs, ids))

    def add_imported(self, rules: Iterable[ScoredRule]) -> None:
        store, folder = self._store, self._tasks.folder
        numbers = {name: number for number, name in enumerate(store.settings.rule_features)}
        writer = RunWriter(folder)
        sink = _native.SortingSink(self._tasks.memory, writer, RunWriter(folder))
        done = 0
        for batch in batches(rules, _RULES_A_BATCH):
            ids = WordIds(
                store.sources.add(
                    w for one in batch for w in one.rule.source if isinstance(w, str)
                ),
                store.targets.add(
                    w for one in batch for w in one.rule.target if isinstance(w, str)
                ),
            )
            for scored in batch:
                count_imported(sink, scored, ids, numbers)
            done += len(batch)
            self._resources.progress("Sorting rules", done, 0)
        sink.flush()
        self._rules += writer.runs

    def finish(self, generation: int) -> int:
        """Stores the blocks, in many small transactions. Returns the number of rules."""
        tasks = self._tasks
        self._write_word_hashes()
        for rules, lexicon in self._run("Extracting rules", tasks.extract, self._shards):
            self._rules += rules
            self._lexicon += lexicon
        self._keep(tasks.merge_lexicon(*key_ranges(self._lexicon, split=False)))
        by_source: list[Run] = []
        for rules, blocks in self._run(
            "Counting targets", tasks.merge_by_target, key_ranges(self._rules)
        ):
            by_source += rules
            self._keep(blocks)
        _delete(self._rules + self._lexicon)
        total = 0
        for size, blocks in self._run(
            "Compressing rules", tasks.merge_by_source, key_ranges(by_source)
        ):
            total += size
            self._keep(blocks)
        _delete(by_source)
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

    def _keep(self, blocks: BlockFiles) -> None:
        for table, files in blocks.items():
            self._blocks[table] += files

    def _write_word_hashes(self) -> None:
        with self._tasks.word_hashes.open("wb") as file, self._store.reading():
            array("Q", [0] * _native.FIRST_WORD).tofile(file)
            for words in batches(self._store.targets, _RULES_A_BATCH):
                array("Q", map(_native.text_hash, words)).tofile(file)

    def _store_blocks(self, generation: int) -> None:
        for done, table in enumerate(TABLES):
            self._resources.progress("Storing rules", done, len(TABLES))
            blocks = (frame for run in self._blocks[table] for frame in read_frames(run.path))
            for rows in batches(chained(blocks), _BYTES_A_TRANSACTION, lambda row: len(row[2])):
                with self._store.writing():
                    self._store.blocks.insert(generation, table, rows)
            _delete(self._blocks[table])


def _delete(runs: Iterable[Run]) -> None:
    for run in runs:
        run.path.unlink()
