"""The ids of one side's words. An id is never changed or reused."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from sqlalchemy import bindparam, func, insert, select
from sqlalchemy.sql.expression import TableClause

from hiero._native import FIRST_WORD, Damaged
from hiero.store.database import Database


class Vocabulary:
    def __init__(self, database: Database, table: TableClause) -> None:
        self._database = database
        self._table = table
        self._id = database.compile(select(table.c.id).where(table.c.text == bindparam("text")))
        self._text = database.compile(select(table.c.text).where(table.c.id == bindparam("id")))
        self._insert = database.compile(insert(table))

    def ids(self, words: Sequence[str]) -> list[int]:
        """Zero for a word that has none."""
        return [rows[0][0] if (rows := self._id(word)) else 0 for word in words]

    def text(self, word_id: int) -> str:
        rows = self._text(word_id)
        if not rows:
            raise Damaged(f"word {word_id} is missing from {self._table.name}")
        text: str = rows[0][0]
        return text

    def known(self, words: Iterable[str]) -> dict[str, int]:
        distinct = list(set(words))
        ids = dict(zip(distinct, self.ids(distinct), strict=True))
        if missing := [word for word in distinct if not ids[word]]:
            raise Damaged(f"{min(missing)!r} is missing from {self._table.name}")
        return ids

    def add(self, words: Iterable[str]) -> dict[str, int]:
        """The words' ids. Commoner new words get lower ones, which take fewer bytes in a key."""
        distinct = [word for word, _ in Counter(words).most_common()]
        ids = dict(zip(distinct, self.ids(distinct), strict=True))
        new = list(enumerate((word for word in distinct if not ids[word]), self.next_id()))
        self._insert.for_each(new)
        return ids | {word: word_id for word_id, word in new}

    def next_id(self) -> int:
        last: int | None = self._database.connection.scalar(select(func.max(self._table.c.id)))
        return FIRST_WORD if last is None else last + 1

    def __len__(self) -> int:
        return self.next_id() - FIRST_WORD

    def __iter__(self) -> Iterator[str]:
        """In the order of their ids."""
        query = select(self._table.c.text).order_by(self._table.c.id)
        yield from self._database.connection.scalars(query)
