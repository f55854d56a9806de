"""The ids of one side's words. An id is never changed or reused."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from hiero._native import FIRST_WORD, Damaged
from hiero.store.queries import sql
from hiero.store.sqlite.database import Database

_WORDS_PER_QUERY = 10_000
_CACHED_WORDS, _CACHED_IDS = 8192, 2048
_MOST_WITH_A_PREFIX = 300


class Side(NamedTuple):
    """The table name and the SQL statements for the source or the target vocabulary."""

    table: str
    id: str
    text: str
    texts: str
    between: str
    last_id: str
    add: str


SOURCE = Side(
    "source_words",
    sql.SOURCE_ID,
    sql.SOURCE_TEXT,
    sql.SOURCE_TEXTS,
    sql.SOURCE_TEXTS_BETWEEN,
    sql.LAST_SOURCE_ID,
    sql.ADD_SOURCE_WORD,
)
TARGET = Side(
    "target_words",
    sql.TARGET_ID,
    sql.TARGET_TEXT,
    sql.TARGET_TEXTS,
    sql.TARGET_TEXTS_BETWEEN,
    sql.LAST_TARGET_ID,
    sql.ADD_TARGET_WORD,
)


class Vocabulary:
    def __init__(self, database: Database, side: Side) -> None:
        self._database = database
        self._side = side
        self.text = lru_cache(_CACHED_WORDS)(partial(_read_text, database, side))
        self._ids: dict[str, int] = {}

    def ids(self, words: Sequence[str]) -> list[int]:
        """Each word's id, or zero for an unknown word."""
        return [self._ids.get(word) or self._read_id(word) for word in words]

    def texts(self, ids: Iterable[int]) -> list[str]:
        return list(map(self.text, ids))

    def commonest(self, how_many: int) -> list[str]:
        return [text for (text,) in self._database.run(self._side.texts, FIRST_WORD, how_many)]

    def starting_with(self, prefix: str, longest: int) -> list[str]:
        """Words with this prefix and at most `longest` characters, up to a limit."""
        bounds = prefix, f"{prefix}\U0010ffff", longest, _MOST_WITH_A_PREFIX
        return [text for (text,) in self._database.run(self._side.between, *bounds)]

    def clear_cache(self) -> None:
        """Call this after a rollback, since the ids that the write gave out may be given again."""
        self.text.cache_clear()
        self._ids.clear()

    def known(self, words: Iterable[str]) -> dict[str, int]:
        """The ids of words that must be in the vocabulary. A missing word is damage."""
        distinct = list(set(words))
        ids = dict(zip(distinct, self.ids(distinct), strict=True))
        if missing := [word for word in distinct if not ids[word]]:
            raise Damaged(f"{min(missing)!r} is missing from {self._side.table}")
        return ids

    def add(self, words: Iterable[str]) -> dict[str, int]:
        """Gives ids to the new words, and returns the ids of all `words`.

        Commoner new words get lower ids, which take fewer bytes in a key.
        """
        distinct = [word for word, _ in Counter(words).most_common()]
        ids = dict(zip(distinct, self.ids(distinct), strict=True))
        new = list(enumerate((word for word in distinct if not ids[word]), self.next_id()))
        self._database.run_each(self._side.add, new)
        return ids | {word: word_id for word_id, word in new}

    def next_id(self) -> int:
        last: int | None = self._database.run(self._side.last_id)[0][0]
        return FIRST_WORD if last is None else last + 1

    def __len__(self) -> int:
        return self.next_id() - FIRST_WORD

    def __iter__(self) -> Iterator[str]:
        """Yields the words in the order of their ids."""
        for first in range(FIRST_WORD, self.next_id(), _WORDS_PER_QUERY):
            yield from (
                text for (text,) in self._database.run(self._side.texts, first, _WORDS_PER_QUERY)
            )

    def _read_id(self, word: str) -> int:
        """An unknown word is not cached, since an update may give it an id."""
        if not (rows := self._database.run(self._side.id, word)):
            return 0
        if len(self._ids) >= _CACHED_IDS:
            self._ids.clear()
        self._ids[word] = word_id = int(rows[0][0])
        return word_id


def _read_text(database: Database, side: Side, word_id: int) -> str:
    rows = database.run(side.text, word_id)
    if not rows:
        raise Damaged(f"word {word_id} is missing from {side.table}")
    text: str = rows[0][0]
    return text
