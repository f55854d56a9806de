"""The pairs that the grammar was counted from, with their alignments.

A row holds one pair, as word ids. A row written by format 2 holds a block of pairs, as text, and is
never converted.
"""

import hashlib
import zlib
from collections.abc import Iterator, Mapping, Sequence

import zstandard

from hiero._native import Damaged, put_pair, read_pair
from hiero.pairs import AlignedPair
from hiero.store import pair_blocks
from hiero.store.base.vocabulary import Vocabulary
from hiero.store.queries import sql
from hiero.store.sqlite.database import Database

Ids = Mapping[str, int]


class Corpus:
    def __init__(self, database: Database, sources: Vocabulary, targets: Vocabulary) -> None:
        self._database = database
        self._run = database.run
        self._sources = sources
        self._targets = targets

    def __iter__(self) -> Iterator[AlignedPair]:
        """Yields the pairs in the order in which they were added."""
        number = 0
        while found := self._run(sql.NEXT_CORPUS_ROW, number, 1):
            [(number, data)] = found
            yield from self._read(number, data)

    def add(self, pairs: Sequence[AlignedPair], source_ids: Ids, target_ids: Ids) -> None:
        last = self._run(sql.LAST_CORPUS_ROW)[0][0] or 0
        rows, entries = [], []
        for number, pair in enumerate(pairs, last + 1):
            source = [source_ids[word] for word in pair.source]
            target = [target_ids[word] for word in pair.target]
            data = put_pair(source, target, pair.alignments, pair.weight)
            data += (pair.tree or "").encode()
            rows.append((number, data + _checksum(data)))
            entries.append((digest_of(pair.source, pair.target), number))
        self._database.run_each(sql.SET_CORPUS_ROW, rows)
        self._database.run_each(sql.INDEX_PAIR, sorted(entries))

    def copies(self, source: Sequence[str], target: Sequence[str]) -> list[tuple[int, AlignedPair]]:
        """The pairs with these words, oldest first, each with its row's number."""
        digest, words = digest_of(source, target), (tuple(source), tuple(target))
        return [
            (number, pair)
            for number, data in self._run(sql.ROWS_OF_PAIR, digest, -1)
            for pair in self._read(number, data, digest)
            if (pair.source, pair.target) == words
        ]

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


def digest_of(source: Sequence[str], target: Sequence[str]) -> int:
    """A signed 32-bit hash of a pair's words, by which the indexes refer to the pair."""
    return _digest(" ".join(source), " ".join(target))


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4)


def _digest(source: str, target: str) -> int:
    digest = hashlib.blake2b(f"{source}\n{target}".encode(), digest_size=4).digest()
    return int.from_bytes(digest, signed=True)
