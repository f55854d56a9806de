"""Lessons: the pairs that `learn` was given, in order, with an index of their source words."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from hiero._native import Damaged
from hiero.pairs import AlignedPair, format_links
from hiero.store.checksums import RowChecksums
from hiero.store.pair_blocks import read_links
from hiero.store.queries import sql
from hiero.store.sentence_keys import bigram_keys, half_keys, whole_key, word_keys
from hiero.store.sqlite.database import Database

Words = tuple[str, ...]
_LATEST_PER_WORD = 4
_LATEST_PER_PHRASE = 2
"""How many lessons a look-up takes for the key of a bigram, a half or a whole sentence."""
_MOST_FOUND = 64
_ALL = -1
"""SQLite's LIMIT for all rows."""


class Lessons:
    def __init__(self, database: Database, checksums: RowChecksums) -> None:
        self._database = database
        self._verified = checksums.verified
        self._run = database.run
        self._any = self._any_terms = True

    def refresh(self) -> None:
        """Notes which tables are empty in this snapshot, so that translating need not query
        them."""
        [(self._any, self._any_terms)] = self._run(sql.ANY_LESSON)

    def add(self, pair: AlignedPair, terms: Mapping[Words, Words] | None = None) -> int:
        """Adds a lesson, and returns its number, which is higher than any other's.

        `terms` maps source phrases to the translations that this lesson sets for them. An empty
        translation cancels the term that an earlier lesson set.
        """
        text = " ".join(pair.source), " ".join(pair.target), format_links(pair.alignments[0])
        self._run(sql.ADD_LESSON, None, *text)
        [(number,)] = self._run(sql.LAST_ROW_ID)
        self._database.run_each(sql.INDEX_LESSON, _index_rows(pair.source, number))
        for source, target in (terms or {}).items():
            self._run(sql.ADD_LESSON_TERM, source[0], " ".join(source), number, " ".join(target))
        return int(number)

    def remove(self, number: int) -> None:
        source = self._read(number).source
        self._run(sql.DELETE_LESSON, number)
        self._database.run_each(sql.UNINDEX_LESSON, _index_rows(source, number))
        first_words = {word.casefold() for word in source}
        self._database.run_each(sql.DELETE_LESSON_TERMS, [(word, number) for word in first_words])

    def numbers_of(self, source: Words, target: Words) -> Iterator[int]:
        """The numbers of the lessons that have these words, latest first."""
        for (number,) in self._run(sql.LATEST_LESSONS, whole_key(source), _ALL):
            if (lesson := self._read(number)).source == source and lesson.target == target:
                yield number

    def terms(self, words: Sequence[str]) -> dict[Words, Words]:
        """The terms in force that start with one of these words. Their sources are case-folded."""
        first_words = {word.casefold() for word in words} if self._any_terms else ()
        rows = (row for word in first_words for row in self._run(sql.LESSON_TERMS, word))
        return {
            tuple(source.split(" ")): tuple(target.split(" "))
            for _, source, _, target in (self._verified("lesson_terms", row) for row in rows)
            if target
        }

    def latest(self, words: Sequence[str], common: Collection[str] = ()) -> list[AlignedPair]:
        """The last few lessons that share each word or bigram of the sentence, latest first.

        A `common` word finds no lessons by itself.
        """
        if not self._any:
            return []
        lists = [
            self._run(sql.LATEST_LESSONS, key, limit)
            for keys, limit in (
                (word_keys([word for word in words if word not in common]), _LATEST_PER_WORD),
                (
                    (whole_key(words), *half_keys(words), *bigram_keys(words, common)),
                    _LATEST_PER_PHRASE,
                ),
            )
            for key in keys
        ]
        ranked = sorted((rank, -n) for rows in lists for rank, (n,) in enumerate(rows))
        numbers = list(dict.fromkeys(-number for _, number in ranked))[:_MOST_FOUND]
        return list(map(self._read, sorted(numbers, reverse=True)))

    def since(self, first: int | None, words: Sequence[str]) -> Iterator[AlignedPair]:
        """The last lessons that have any of the words, latest first, back to number `first`."""
        if first is not None:
            lists = (self._run(sql.LATEST_LESSONS, key, _MOST_FOUND) for key in word_keys(words))
            numbers = {number for rows in lists for (number,) in rows if number >= first}
            yield from map(self._read, sorted(numbers, reverse=True))

    def index_is_intact(self) -> bool:
        """Whether the index holds exactly the rows that the lessons call for."""
        numbers = (number for (number,) in self._database.stream(sql.LESSON_IDS))
        expected = (row for n in numbers for row in _index_rows(self._read(n).source, n))
        return sum(map(hash, expected)) == sum(map(hash, self._database.stream(sql.LESSON_INDEX)))

    def _read(self, number: int) -> AlignedPair:
        try:
            [row] = self._run(sql.LESSON, number)
            _, source, target, links = self._verified("lessons", row)
            return AlignedPair(
                tuple(source.split(" ")), tuple(target.split(" ")), (read_links(links),)
            )
        except (AttributeError, TypeError, ValueError) as error:
            raise Damaged(f"lesson {number} is missing or malformed") from error


def _index_rows(words: Sequence[str], number: int) -> list[tuple[int, int]]:
    keys = {*word_keys(words), *bigram_keys(words), *half_keys(words), whole_key(words)}
    return [(key, number) for key in sorted(keys)]
