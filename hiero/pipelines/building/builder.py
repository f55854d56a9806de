"""Builds one generation of blocks: extracts, sorts by target, sorts by source, and stores."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from hiero import _native
from hiero.batches import batches
from hiero.model.counting import known_words
from hiero.pairs import AlignedPair
from hiero.pipelines.building.runs import KeyRange, KeyRanges, Run, SortedRunWriter, read_frames
from hiero.pipelines.building.tasks import BlockWriter, Merged, Shard, Tasks
from hiero.store import pair_blocks
from hiero.store.base.blocks import BASE, chained
from hiero.store.store import Store
from hiero.work.work import Work

SHARD_WORDS = 300_000
"""The rules of about this many words fill a task's room for sorting, and so make one run."""
_WORDS_PER_BATCH = 20_000
_BYTES_PER_TRANSACTION = 2 << 20
_RANGES_PER_RELEASE = 4
"""The disk space of merged runs is freed each time this many key ranges are done."""
_PROCESS_BYTES = 200 << 20
"""The memory that a lone process takes before it sorts anything."""
_MIN_SORT_BYTES, _MAX_SORT_BYTES = 4 << 20, 144 << 20

AddWords = Callable[[Sequence[str]], Mapping[str, int]]
"""Adds words to a vocabulary, and returns their ids."""
ImportedRules = Callable[[_native.CountSink, AddWords, AddWords], None]
"""A function that gives a sink rules with fixed features. Its other two arguments give ids to
source words and to target words."""


def shards(pairs: Iterable[AlignedPair]) -> Iterator[list[AlignedPair]]:
    return batches(pairs, SHARD_WORDS, lambda pair: len(pair.source) + len(pair.target))


class Builder:
    """Turns shards of pairs, imported rules or finished blocks into the blocks of a generation.

    Each of those methods stores the blocks in many small transactions, and returns their number of
    rules. The blocks do not depend on the number of workers.
    """

    def __init__(self, store: Store, work: Work, generation: int) -> None:
        self._store = store
        self.work = work
        self._generation = generation
        memory = min(max(work.resources.memory - _PROCESS_BYTES, _MIN_SORT_BYTES), _MAX_SORT_BYTES)
        self._tasks = Tasks(store.settings, work.new_folder(), memory)

    def copy_corpus(self) -> list[Shard]:
        """Copies the stored pairs, so that they can be counted while the corpus changes."""
        folder, copies = self.work.new_folder(), []
        for number, pairs in enumerate(shards(self._store.corpus)):
            (path := folder / str(number)).write_bytes(pair_blocks.pack(pairs))
            copies.append(Shard(_PackedPairs(path), path.with_suffix(".ids")))
            copies[-1].write_ids(known_words(self._store, pairs))
        return copies

    def count_shards(self, shards: Sequence[Shard]) -> int:
        rules: list[Run] = []
        lexicon: list[Run] = []
        task = self._tasks.extract
        for found in self.work.map("Extracting rules", task, shards, len(shards), anywhere=True):
            rules += found[0]
            lexicon += found[1]
        self.work.discard(*{shard.ids.parent for shard in shards})
        return self._count(rules, lexicon)

    def count_imported(self, rules: ImportedRules) -> int:
        writer = SortedRunWriter(self._tasks.folder)
        sink = _native.SortingSink(self._tasks.memory, writer, SortedRunWriter(self._tasks.folder))
        with self._store.writing():
            rules(sink, self._store.sources.add, self._store.targets.add)
        sink.flush()
        del sink
        return self._count(writer.runs, [])

    def add_blocks(self, write: Callable[[BlockWriter], int]) -> int:
        """Takes finished blocks, which need no sorting. `write` returns their number of rules."""
        blocks = BlockWriter(self._tasks.folder, *BASE.tables)
        rules = write(blocks)
        return self._store_blocks(Merged(b"", b"", blocks.files(), [], rules)).rules

    def _count(self, rules: Sequence[Run], lexicon: Sequence[Run]) -> int:
        tasks, side = self._tasks, _native.first_side
        self.work.once("word hashes", self._write_word_hashes)
        self._merge("Counting word pairs", tasks.merge_lexicon, lexicon, bytes)
        by_target = self._merge("Counting targets", tasks.merge_by_target, rules, side)
        runs = [run for merged in by_target for run in merged.runs]
        by_source = self._merge("Compressing rules", tasks.merge_by_source, runs, side)
        return sum(merged.rules for merged in by_source)

    def _merge(
        self,
        stage: str,
        task: Callable[[KeyRange], Merged],
        runs: Sequence[Run],
        side: Callable[[bytes], bytes],
    ) -> list[Merged]:
        """Runs `task` on each key range, and frees the runs' disk space as ranges are done."""
        work, ranges, results = self.work, KeyRanges(runs, side), []
        for merged in work.map_and_store(
            stage, task, self._store_blocks, ranges, len(ranges), anywhere=True
        ):
            results.append(merged)
            if len(results) < len(ranges) and len(results) % _RANGES_PER_RELEASE == 0:
                work.destroy(ranges[len(results)].free_earlier)
        work.discard(*(Path(run.path) for run in runs))
        return results

    def _write_word_hashes(self) -> None:
        with self._tasks.word_hashes.open("wb") as file, self._store.reading():
            array("Q", [0] * _native.FIRST_WORD).tofile(file)
            for words in batches(self._store.targets, _WORDS_PER_BATCH):
                array("Q", map(_native.text_hash, words)).tofile(file)

    def _store_blocks(self, merged: Merged) -> Merged:
        stored = self._store.blocks
        for number, runs in merged.blocks.items():
            table, blocks = _native.Table(number), chained(_consume(runs), merged.low, merged.high)
            for rows in batches(blocks, _BYTES_PER_TRANSACTION, lambda row: len(row[2])):
                with self._store.writing():
                    stored.delete_from(self._generation, table, rows[0][0])
                    stored.insert(self._generation, table, rows)
        return merged._replace(blocks={})


@dataclass(frozen=True)
class _PackedPairs:
    path: Path

    def __iter__(self) -> Iterator[AlignedPair]:
        return iter(pair_blocks.unpack(self.path.read_bytes()))


def _consume(runs: Iterable[Run]) -> Iterator[tuple[bytes, bytes]]:
    for run in runs:
        yield from read_frames(run.path)
        Path(run.path).unlink()
