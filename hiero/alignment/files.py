"""A tokenised corpus and its alignments as working files, which are read many times."""

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from hiero.pairs import Links

Words = tuple[str, ...]


def pair_line(source: Words, target: Words) -> bytes:
    """A pair as one line. Words hold no ASCII white space, so spaces and a tab can separate
    them."""
    return f"{' '.join(source)}\t{' '.join(target)}\n".encode()


def parse_pair_line(line: bytes) -> tuple[Words, Words]:
    source, target = line[:-1].decode().split("\t")
    return tuple(source.split(" ")), tuple(target.split(" "))


def read_pair_lines(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        yield from file


def links_record(links: Links) -> bytes:
    """The number of links in two bytes, then a byte for each position."""
    return len(links).to_bytes(2, "little") + bytes(chain.from_iterable(links))


def parse_links_record(record: bytes) -> Links:
    return tuple(zip(record[2::2], record[3::2], strict=True))


def read_links_records(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while head := file.read(2):
            yield head + file.read(2 * int.from_bytes(head, "little"))


def write_records(path: Path, records: Iterable[bytes]) -> None:
    with path.open("wb") as file:
        file.writelines(records)
