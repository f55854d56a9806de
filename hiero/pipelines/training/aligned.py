"""The working files of an aligned corpus, and the shards that are cut from them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from hiero.alignment import files
from hiero.batches import batches
from hiero.pairs import AlignedPair, with_fixed_links
from hiero.pipelines.building.builder import SHARD_WORDS
from hiero.work.work import write_whole


@dataclass(frozen=True)
class AlignedFiles:
    words: Path
    trees: Path
    pins: Path
    links: tuple[Path, ...]
    is_given: bool
    """Whether the user gave the links, which the pins then do not change."""

    def __iter__(self) -> Iterator[AlignedPair]:
        for line, tree, pins, *records in self._rows():
            alignments = tuple(map(files.parse_links_record, records))
            if not self.is_given and (fixed_links := files.parse_links_record(pins)):
                alignments = tuple(with_fixed_links(links, fixed_links) for links in alignments)
            yield AlignedPair(*files.parse_pair_line(line), alignments, tree[:-1].decode() or None)

    def cut(self, folder: Path) -> list["AlignedFiles"]:
        """Copies the pairs to `folder` in shards, which other machines may then read."""
        shards = []
        for number, rows in enumerate(batches(self._rows(), SHARD_WORDS, _words_in)):
            paths = [folder / f"{number}.{column}" for column in range(len(rows[0]))]
            for path, column in zip(paths, zip(*rows, strict=True), strict=True):
                write_whole(path, b"".join(column))
            words, trees, pins, *links = paths
            shards.append(replace(self, words=words, trees=trees, pins=pins, links=tuple(links)))
        return shards

    def _rows(self) -> Iterator[tuple[bytes, ...]]:
        texts = map(files.read_pair_lines, (self.words, self.trees))
        return zip(*texts, *map(files.read_links_records, (self.pins, *self.links)), strict=True)


def _words_in(row: tuple[bytes, ...]) -> int:
    return row[0].count(b" ") + 2
