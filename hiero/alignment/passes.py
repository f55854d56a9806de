"""Passes over a corpus of any size, in chunks that do not depend on the number of workers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path

from hiero.alignment import files
from hiero.alignment.batches import Batch, Form, Linked, links_of, make_batches
from hiero.alignment.counts import LinkCounts, LinkTable
from hiero.alignment.hmm import align_batch
from hiero.pairs import Links
from hiero.work.work import Work, join_pieces, write_whole

_CHUNK_PAIRS = 4000


@dataclass(frozen=True)
class Chunk:
    number: int
    lines: list[bytes]
    records: list[bytes]
    """The link record of each line."""

    def pairs(self) -> Iterator[tuple[files.Words, files.Words, Links]]:
        for line, record in zip(self.lines, self.records, strict=True):
            yield *files.parse_pair_line(line), files.parse_links_record(record)

    def batches(self, form: Form) -> Iterator[tuple[Batch, Linked]]:
        for batch in make_batches([files.parse_pair_line(line) for line in self.lines], form):
            yield batch, batch.linked(self.records)


@dataclass(frozen=True)
class Corpus:
    """A file of tokenised pairs, one `files.pair_line` each, and the number of pairs in it."""

    path: Path
    pairs: int

    def count_links(self, links: Path, form: Form, table: Path, work: Work) -> None:
        """Writes the `LinkTable` of these alignments."""
        total = LinkCounts()
        for piece in self._map("Counting links", partial(_count, form), links, work):
            total.absorb(piece.read_bytes())
        total.table().save(table)

    def align(self, table: Path, form: Form, counted: Path, output: Path, work: Work) -> None:
        """Aligns each pair again, leaving out its own links, which `table` was `counted` from."""
        self.rewrite("Aligning again", partial(_align, table, form), counted, output, work)

    def rewrite(
        self, stage: str, task: Callable[[Chunk], bytes], links: Path, output: Path, work: Work
    ) -> None:
        """Writes to `output` what `task` makes of each chunk of the corpus and its `links`."""
        join_pieces(self._map(stage, task, links, work), output)

    def chunks(self, links: Path) -> Iterator[Chunk]:
        lines, records = files.read_pair_lines(self.path), files.read_links_records(links)
        for number in range(self._chunk_count):
            yield Chunk(number, *(list(islice(one, _CHUNK_PAIRS)) for one in (lines, records)))

    @property
    def _chunk_count(self) -> int:
        return -(-self.pairs // _CHUNK_PAIRS)

    def _map(
        self, stage: str, task: Callable[[Chunk], bytes], links: Path, work: Work
    ) -> Iterator[Path]:
        folder = work.new_folder()
        write = partial(_write_piece, folder, task)
        for number in work.map(stage, write, self.chunks(links), self._chunk_count):
            yield folder / str(number)


def _write_piece(folder: Path, task: Callable[[Chunk], bytes], chunk: Chunk) -> int:
    write_whole(folder / str(chunk.number), task(chunk))
    return chunk.number


def _count(form: Form, chunk: Chunk) -> bytes:
    counts = LinkCounts()
    for batch, linked in chunk.batches(form):
        counts.add(batch, linked)
    return counts.packed()


def _align(table_path: Path, form: Form, chunk: Chunk) -> bytes:
    table = LinkTable.load(table_path)
    records = [b""] * len(chunk.lines)
    for batch, counted in chunk.batches(form):
        for index, linked in zip(batch.indices, align_batch(table, batch, counted), strict=True):
            records[index] = files.links_record(links_of(linked))
    return b"".join(records)
