"""Lessons: the pairs that `learn` was given, in order, with an index of their source words."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from hiero._native import Damaged
from hiero.pairs import AlignedPair, Links, format_links
from hiero.store.checksums import RowChecksums
from hiero.store.pair_blocks import read_links
from hiero.store.queries import sql
from hiero.store.sentence_keys import bigram_keys, half_keys, whole_key, word_keys
from hiero.store.sqlite.database import Database

Words = tuple[str, ...]
_MOST_VOTERS = 64
_ALL = -1
"""SQLite's LIMIT for all rows."""


class Lesson(NamedTuple):
    number: int
    source: Words
    target: Words
    links: Links
    batch: int
    """The same for lessons that were taught together."""


class Sample(NamedTuple):
    """How many lessons a look-up takes: for each word, for each other key, and in all."""

    per_word: int
    per_phrase: int
    most: int


FOR_TRANSLATING, FOR_ALIGNING = Sample(12, 6, 40), Sample(4, 2, 24)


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

    def add(self, number: int, pair: AlignedPair, batch: int, terms: Mapping[Words, Words]) -> None:
        """Adds a lesson. One with a higher number is a later one.

        `terms` maps source phrases to the translations that this lesson sets for them. An empty
        translation cancels the term that an earlier lesson set.
        """
        self._run(sql.ADD_LESSON, number, *_as_text(pair), batch)
        self._database.run_each(sql.INDEX_LESSON, _index_rows(pair.source, number))
        for source, target in terms.items():
            self._run(sql.ADD_LESSON_TERM, source[0], " ".join(source), number, " ".join(target))

    def add_unbatched(self, pair: AlignedPair) -> None:
        """Adds the next lesson to a table of format 3."""
        self._run(sql.ADD_UNBATCHED_LESSON, None, *_as_text(pair))
        [(number,)] = self._run(sql.LAST_ROW_ID)
        self._database.run_each(sql.INDEX_LESSON, _index_rows(pair.source, number))

    def remove(self, number: int) -> None:
        source = self.read(number).source
        self._run(sql.DELETE_LESSON, number)
        self._database.run_each(sql.UNINDEX_LESSON, _index_rows(source, number))
        first_words = {word.casefold() for word in source}
        self._database.run_each(sql.DELETE_LESSON_TERMS, [(word, number) for word in first_words])

    def numbers_of(self, source: Words, target: Words) -> Iterator[int]:
        """The numbers of the lessons that have these words, latest first."""
        for (number,) in self._run(sql.LATEST_LESSONS, whole_key(source), _ALL):
            if (lesson := self.read(number)).source == source and lesson.target == target:
                yield number

    def terms(self, words: Sequence[str]) -> dict[Words, Words]:
        """The latest terms that start with one of these words, by their case-folded sources.

        A term that was cancelled has an empty target.
        """
        first_words = {word.casefold() for word in words} if self._any_terms else ()
        return self._terms(row for word in first_words for row in self._run(sql.LESSON_TERMS, word))

    def terms_of(self, lesson: Lesson) -> dict[Words, Words]:
        """The terms that one lesson set or cancelled."""
        first_words = sorted({word.casefold() for word in lesson.source})
        lists = (self._run(sql.TERMS_OF_LESSON, word, lesson.number) for word in first_words)
        return self._terms(row for rows in lists for row in rows)

    def latest(
        self,
        words: Sequence[str],
        common: Collection[str] = (),
        sample: Sample = FOR_TRANSLATING,
        more_words: Iterable[str] = (),
    ) -> list[Lesson]:
        """A sample of the last lessons that share each word or bigram of a sentence, latest first.

        A `common` word finds no lessons by itself, and `more_words` find some too. Each key's
        latest lesson is taken first, and then those that share the most and the rarest keys.
        """
        if not self._any:
            return []
        phrases = whole_key(words), *half_keys(words), *bigram_keys(words, common)
        lists = [
            [number for (number,) in self._run(sql.LATEST_LESSONS, key, limit)]
            for keys, limit in (
                (
                    word_keys([word for word in (*words, *more_words) if word not in common]),
                    sample.per_word,
                ),
                (phrases, sample.per_phrase),
            )
            for key in sorted(keys)
        ]
        votes: dict[int, int] = {}
        for numbers in lists:
            for number in numbers:
                votes[number] = votes.get(number, 0) + sample.per_word + 4 - len(numbers)
        if len(votes) > sample.most:
            turns = (
                one[:1] + sorted(one[1:], key=votes.__getitem__, reverse=True) for one in lists
            )
            ranked = sorted((turn, -votes[n], -n) for one in turns for turn, n in enumerate(one))
            chosen = list(dict.fromkeys(-number for _, _, number in ranked))[: sample.most]
        else:
            chosen = list(votes)
        return list(map(self.read, sorted(chosen, reverse=True)))

    def since(self, first: int | None, words: Sequence[str]) -> Iterator[Lesson]:
        """The last lessons that have any of the words, latest first, back to number `first`."""
        if first is not None:
            lists = (self._run(sql.LATEST_LESSONS, key, _MOST_VOTERS) for key in word_keys(words))
            numbers = {number for rows in lists for (number,) in rows if number >= first}
            yield from map(self.read, sorted(numbers, reverse=True))

    def count(self, word: str, most: int) -> int:
        """How many lessons have this source word, up to `most`."""
        [key] = word_keys([word])
        return len(self._run(sql.LATEST_LESSONS, key, most)) if self._any else 0

    def index_is_intact(self) -> bool:
        """Whether the index holds exactly the rows that the lessons call for."""
        numbers = (number for (number,) in self._database.stream(sql.LESSON_IDS))
        expected = (row for n in numbers for row in _index_rows(self.read(n).source, n))
        return sum(map(hash, expected)) == sum(map(hash, self._database.stream(sql.LESSON_INDEX)))

    def read(self, number: int) -> Lesson:
        try:
            [row] = self._run(sql.LESSON, number)
            _, source, target, links, *batch = self._verified("lessons", row)
            words = tuple(source.split(" ")), tuple(target.split(" "))
            # Each lesson from before batches were kept is a batch of its own.
            return Lesson(number, *words, read_links(links), (batch and batch[0]) or -number)
        except (AttributeError, TypeError, ValueError) as error:
            raise Damaged(f"lesson {number} is missing or malformed") from error

    def _terms(self, rows: Iterable[Sequence[Any]]) -> dict[Words, Words]:
        return {
            tuple(source.split(" ")): tuple(target.split(" ")) if target else ()
            for _, source, _, target in (self._verified("lesson_terms", row) for row in rows)
        }


def _as_text(pair: AlignedPair) -> tuple[str, str, str]:
    return " ".join(pair.source), " ".join(pair.target), format_links(pair.alignments[0])


def _index_rows(words: Sequence[str], number: int) -> list[tuple[int, int]]:
    keys = {*word_keys(words), *bigram_keys(words), *half_keys(words), whole_key(words)}
    return [(key, number) for key in sorted(keys)]
