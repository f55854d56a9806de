"""What each `learn` added, so that exactly that can be taken out again.

A lesson and a corpus pair hold words, in which numbers, addresses, tags and capitals are alike.
Only the taught reply has the text that the user gave.
"""

import hashlib
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from hiero._native import Damaged
from hiero.store.base.corpus import Corpus
from hiero.store.project.lessons import Lessons
from hiero.store.queries import sql
from hiero.store.sqlite.database import Database


class Teaching(NamedTuple):
    taught: int
    """The id of its taught reply."""
    lesson: int | None
    """None if the pair was left untranslated, and so gave only a reply."""
    corpus_row: int | None
    """None too if the model has no counts."""


class Teachings:
    def __init__(self, database: Database, lessons: Lessons, corpus: Corpus) -> None:
        self._database = database
        self._run = database.run
        self._lessons, self._corpus = lessons, corpus

    def add(self, teaching: Teaching, line: str, reply: str) -> None:
        self._run(sql.ADD_TEACHING, teaching.taught, _text_digest(line, reply), *teaching[1:])

    def find(self, line: str, reply: str, context: str | None) -> Teaching | None:
        """The latest teaching of this very text, or else of one that differs only in white space.

        A file's reader changes white space, so a file could not otherwise name what `learn` added.
        A `context` of None stands for any.
        """
        key = context, _text_digest(line, reply)
        rows = self._run(sql.TEACHING_OF_TEXT, *key, line, reply, 1)
        rows = rows or self._run(sql.TEACHING_OF_DIGEST, *key, 1)
        return Teaching(*rows[0]) if rows else None

    def of_reply(self, taught: int) -> Teaching:
        for row in self._run(sql.TEACHING, taught):
            return Teaching(*row)
        raise Damaged(f"the record of lesson {taught} is missing")

    def remove(self, teaching: Teaching) -> None:
        """Removes the reply and the lesson. The caller takes the pair out of the corpus."""
        self._run(sql.DELETE_TEACHING, teaching.taught)
        self._run(sql.UNTEACH, teaching.taught)
        if teaching.lesson is not None:
            self._lessons.remove(teaching.lesson)

    def copies_in_row(self, corpus_row: int, source: Sequence[str], target: Sequence[str]) -> int:
        """How many of a corpus row's copies of a pair were taught."""
        words = " ".join(source), " ".join(target)
        return int(self._run(sql.COUNT_TEACHINGS_IN_ROW, corpus_row, *words)[0][0])

    def reconstruct(self) -> None:
        """Fills the empty table, by matching each pair's replies, lessons and copies in order."""
        rows = self._database.stream(sql.TAUGHT_BY_PAIR)
        for sides, replies in groupby(rows, lambda row: row[2:4]):
            source, target = (tuple(side.split(" ")) for side in sides)
            lessons = self._lessons.numbers_of(source, target)
            copies = (number for number, _ in self._corpus.copies(source, target))
            for taught, line, _, _, reply, *_ in replies:
                self.add(Teaching(taught, next(lessons, None), next(copies, None)), line, reply)


def _text_digest(line: str, reply: str) -> int:
    sides = (b" ".join(side.encode().split()) for side in (line, reply))
    return int.from_bytes(hashlib.blake2b(b"\n".join(sides), digest_size=8).digest(), signed=True)
