"""The pairs that the grammar was counted from, with their alignments.

A row holds one pair, as word ids. A row written by format 2 holds a block of pairs, as text, and is
never converted.
"""

import hashlib
import zlib
from collections.abc import Iterator, Mapping, Sequence
from itertools import count

import zstandard

from hiero._native import Damaged, put_pair, read_pair
from hiero.pairs import AlignedPair
from hiero.store import pair_blocks
from hiero.store.base.vocabulary import Vocabulary
from hiero.store.queries import sql
from hiero.store.sqlite.database import Database

Ids = Mapping[str, int]
_LAST_ROW = (1 << 63) - 1


class Corpus:
    def __init__(self, database: Database, sources: Vocabulary, targets: Vocabulary) -> None:
        self._database = database
        self._run = database.run
        self._sources = sources
        self._targets = targets

    def __iter__(self) -> Iterator[AlignedPair]:
        """Yields the pairs in the order in which they were added."""
        return (pair for _, pairs in self.rows() for pair in pairs)

    def add(self, pairs: Sequence[AlignedPair], source_ids: Ids, target_ids: Ids) -> None:
        first = self.last_row() + 1
        self.set_rows(first, [row_of(pair, source_ids, target_ids) for pair in pairs])
        digests = (digest_of(pair.source, pair.target) for pair in pairs)
        self.index(sorted(zip(digests, count(first))))

    def set_rows(self, first: int, rows: Sequence[bytes]) -> None:
        """Writes each `row_of` a pair, from the number `first` on. `index` must follow."""
        self._database.run_each(sql.SET_CORPUS_ROW, list(enumerate(rows, first)))

    def index(self, entries: Sequence[tuple[int, int]]) -> None:
        """Takes pairs' digests, each with its row's number. It is quickest if they are sorted."""
        self._database.run_each(sql.INDEX_PAIR, entries)

    def last_row(self) -> int:
        return self._run(sql.LAST_CORPUS_ROW)[0][0] or 0

    def copies(
        self, source: Sequence[str], target: Sequence[str], last_row: int = _LAST_ROW
    ) -> Iterator[tuple[int, AlignedPair]]:
        """Yields the pairs with these words, newest first, each with its row's number."""
        digest, words = digest_of(source, target), (tuple(source), tuple(target))
        while found := self._run(sql.EARLIER_ROWS_OF_PAIR, digest, last_row, 1):
            [(number, data)] = found
            pairs = reversed(self._read(number, data, digest))
            yield from ((number, pair) for pair in pairs if (pair.source, pair.target) == words)
            last_row = number - 1

    def in_row(self, number: int) -> AlignedPair:
        """The pair of a row that holds only one."""
        match self._run(sql.NEXT_CORPUS_ROW, number - 1, 1):
            case [(found, data)] if found == number:
                return self._read(number, data)[0]
        raise Damaged(f"row {number} of the corpus is missing")

    def index_is_intact(self) -> bool:
        """Whether the index holds exactly the entries that the rows call for."""
        expected = sum(
            hash((digest, number))
            for number, pairs in self.rows()
            for digest in {digest_of(pair.source, pair.target) for pair in pairs}
        )
        return expected == sum(map(hash, self._database.stream(sql.CORPUS_INDEX)))

    def with_digest(self, digest: int) -> AlignedPair | None:
        """The oldest pair whose `digest_of` is `digest`, if there is one."""
        for number, data in self._run(sql.ROWS_OF_PAIR, digest, 1):
            for pair in self._read(number, data, digest):
                return pair
        return None

    def remove(self, number: int, pair: AlignedPair) -> None:
        """Removes the last copy of `pair` from the row `number`."""
        [(_, data)] = self._run(sql.NEXT_CORPUS_ROW, number - 1, 1)
        others = self._read(number, data)[::-1]
        others.remove(pair)
        if others:
            self._run(sql.SET_CORPUS_ROW, number, pair_blocks.pack(others[::-1]))
        else:
            self._run(sql.DELETE_CORPUS_ROW, number)
        digest = digest_of(pair.source, pair.target)
        if all(digest_of(other.source, other.target) != digest for other in others):
            self._run(sql.UNINDEX_PAIR, digest, number)

    def sample(self, size: int) -> Iterator[AlignedPair]:
        """Up to `size` pairs, from rows at even distances."""
        step, number = max(self.last_row() // size, 1), 0
        for _ in range(size):
            if not (found := self._run(sql.NEXT_CORPUS_ROW, number + step - 1, 1)):
                return
            [(number, data)] = found
            yield self._read(number, data)[0]

    def rows(self) -> Iterator[tuple[int, list[AlignedPair]]]:
        """Each row's number and pairs, in order."""
        number = 0
        while found := self._run(sql.NEXT_CORPUS_ROW, number, 1):
            [(number, data)] = found
            yield number, self._read(number, data)

    def _read(self, number: int, data: bytes, digest: int | None = None) -> list[AlignedPair]:
        """Decodes a row's pairs. With a `digest`, a block of pairs gives only those that have
        it."""
        try:
            if data[-4:] == _checksum(coded := data[:-4]):
                source, target, alignments, weight, tree = read_pair(coded)
                words = tuple(self._sources.texts(source)), tuple(self._targets.texts(target))
                return [AlignedPair(*words, alignments, tree.decode() or None, weight)]
            if not data.startswith(zstandard.FRAME_HEADER):
                raise ValueError("it does not match its checksum")
            rows = pair_blocks.rows(data)
            wanted = (row for row in rows if digest is None or _digest(*row[:2]) == digest)
            return list(map(pair_blocks.pair_of, wanted))
        except (zstandard.ZstdError, TypeError, ValueError) as error:
            raise Damaged(f"row {number} of the corpus: {error}") from error


def row_of(pair: AlignedPair, source_ids: Ids, target_ids: Ids) -> bytes:
    source = [source_ids[word] for word in pair.source]
    target = [target_ids[word] for word in pair.target]
    data = put_pair(source, target, pair.alignments, pair.weight) + (pair.tree or "").encode()
    return data + _checksum(data)


def digest_of(source: Sequence[str], target: Sequence[str]) -> int:
    """A signed 32-bit hash of a pair's words, by which the indexes refer to the pair."""
    return _digest(" ".join(source), " ".join(target))


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4)


def _digest(source: str, target: str) -> int:
    digest = hashlib.blake2b(f"{source}\n{target}".encode(), digest_size=4).digest()
    return int.from_bytes(digest, signed=True)
