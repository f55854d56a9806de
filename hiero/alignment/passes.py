"""Passes over a corpus of any size, in chunks that do not depend on the number of workers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TypeVar

from hiero.alignment import files
from hiero.alignment.batches import Batch, Form, Linked, links_of, make_batches
from hiero.alignment.counts import LinkCounts, LinkTable
from hiero.alignment.hmm import align_batch
from hiero.processes import map_in_processes
from hiero.resources import Resources

Result = TypeVar("Result")

_CHUNK_PAIRS = 4000
_PROCESS_BYTES = 120 << 20


@dataclass(frozen=True)
class _Chunk:
    form: Form
    lines: list[bytes]
    records: list[bytes]
    """The link record of each line, or an empty list if no links were given."""

    def batches(self) -> Iterator[tuple[Batch, Linked | None]]:
        alignments = [files.parse_links_record(record) for record in self.records]
        for batch in make_batches([files.parse_pair_line(line) for line in self.lines], self.form):
            yield batch, batch.linked(alignments) if alignments else None


@dataclass(frozen=True)
class Corpus:
    """A file of tokenised pairs, one `files.pair_line` each, and the number of pairs in it."""

    path: Path
    pairs: int

    def count_links(self, links: Path, form: Form, table: Path, resources: Resources) -> None:
        """Writes the `LinkTable` of these alignments."""
        total = LinkCounts()
        for counts in self._map(_count, form, links, "Counting links", resources):
            total.absorb(counts)
        total.table().save(table)

    def align(
        self, table: Path, form: Form, counted: Path | None, output: Path, resources: Resources
    ) -> None:
        """Writes each pair's links to `output`.

        If `table` was counted from this corpus, `counted` is the file of those links, so that each
        pair's own links can be left out.
        """
        chunks = self._map(partial(_align, table), form, counted, "Aligning", resources)
        files.write_records(output, chunks)

    def _map(
        self,
        function: Callable[[_Chunk], Result],
        form: Form,
        links: Path | None,
        stage: str,
        resources: Resources,
    ) -> Iterator[Result]:
        lines = files.read_pair_lines(self.path)
        records = files.read_links_records(links) if links else iter(())
        starts = range(0, self.pairs, _CHUNK_PAIRS)
        chunks = (
            _Chunk(form, list(islice(lines, _CHUNK_PAIRS)), list(islice(records, _CHUNK_PAIRS)))
            for _ in starts
        )
        workers = min(resources.workers, len(starts), resources.memory // _PROCESS_BYTES - 1)
        for done, result in enumerate(map_in_processes(function, chunks, workers), 1):
            resources.progress(stage, done, len(starts))
            yield result


def _count(chunk: _Chunk) -> LinkCounts:
    counts = LinkCounts()
    for batch, linked in chunk.batches():
        assert linked is not None
        counts.add(batch, linked)
    counts.merge()
    return counts


def _align(table_path: Path, chunk: _Chunk) -> bytes:
    table = LinkTable.load(table_path)
    records = [b""] * len(chunk.lines)
    for batch, counted in chunk.batches():
        for index, linked in zip(batch.indices, align_batch(table, batch, counted), strict=True):
            records[index] = files.links_record(links_of(linked))
    return b"".join(records)
