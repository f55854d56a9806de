"""What users have told a model directly: taught pairs, a glossary and banned rules."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from sqlalchemy import bindparam, delete, func, insert, select
from sqlalchemy.sql.expression import TableClause

from hiero.search.terms import Entry
from hiero.store import schema
from hiero.store.database import Database, Query

_TAUGHT, _GLOSSARY, _BANS = schema.taught.c, schema.glossary.c, schema.bans.c


class Controls:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._connection = database.connection
        self._has_taught = self._has_glossary = True

    def refresh(self) -> None:
        """Notes which tables are empty in this snapshot, so that sentences need not ask them."""
        self._has_taught, self._has_glossary = (
            self._connection.execute(select(table).limit(1)).first() is not None
            for table in (schema.taught, schema.glossary)
        )

    def size(self, table: TableClause) -> int:
        return self._connection.execute(select(func.count()).select_from(table)).scalar_one()

    def taught_line(self, line: str) -> str | None:
        return self._last_reply(self._by_line, line)

    def taught_sentence(self, words: Sequence[str]) -> str | None:
        return self._last_reply(self._by_words, " ".join(words))

    def teach(self, line: str, pair: Entry, reply: str) -> None:
        source, target = map(" ".join, pair)
        row = {"line": line, "source": source, "target": target, "reply": reply}
        self._connection.execute(insert(schema.taught), row)

    def unteach(self, line: str, pair: Entry, keeping: int = 0) -> bool:
        """Undoes the last lesson of a pair, if it was taught more than `keeping` times."""
        source, target = map(" ".join, pair)
        lessons = select(_TAUGHT.id).where(_TAUGHT.source == source, _TAUGHT.target == target)
        ids = self._connection.scalars(lessons.order_by(_TAUGHT.line == line, _TAUGHT.id)).all()
        if len(ids) > keeping:
            self._connection.execute(delete(schema.taught).where(_TAUGHT.id == ids[-1]))
        return len(ids) > keeping

    def glossary(self, first_words: Iterable[str]) -> list[Entry]:
        if not self._has_glossary:
            return []
        return [_entry(*row) for word in set(first_words) for row in self._by_first_word(word)]

    def all_terms(self) -> list[Entry]:
        query = select(_GLOSSARY.source, _GLOSSARY.target).order_by(_GLOSSARY.folded)
        return [_entry(*row) for row in self._connection.execute(query)]

    def set_term(self, folded: Sequence[str], entry: Entry) -> None:
        row = (folded[0], " ".join(folded), *map(" ".join, entry))
        self._connection.execute(insert(schema.glossary).prefix_with("OR REPLACE").values(row))

    def remove_term(self, folded: Sequence[str]) -> bool:
        key = (_GLOSSARY.first_word == folded[0], _GLOSSARY.folded == " ".join(folded))
        return self._connection.execute(delete(schema.glossary).where(*key)).rowcount > 0

    def bans(self) -> list[tuple[bytes, str, str]]:
        """Each banned rule's key, and its two sides as people write them."""
        query = select(schema.bans).order_by(_BANS.source, _BANS.target)
        return [(key, source, target) for key, source, target in self._connection.execute(query)]

    def ban(self, key: bytes, source: str, target: str) -> None:
        row = (key, source, target)
        self._connection.execute(insert(schema.bans).prefix_with("OR REPLACE").values(row))

    def unban(self, key: bytes) -> bool:
        return self._connection.execute(delete(schema.bans).where(_BANS.key == key)).rowcount > 0

    def _last_reply(self, query: Query, key: str) -> str | None:
        reply: str | None = query(key)[0][1] if self._has_taught else None
        return reply

    @cached_property
    def _by_line(self) -> Query:
        return self._last_taught("line")

    @cached_property
    def _by_words(self) -> Query:
        return self._last_taught("source")

    @cached_property
    def _by_first_word(self) -> Query:
        entries = select(_GLOSSARY.source, _GLOSSARY.target)
        return self._database.compile(entries.where(_GLOSSARY.first_word == bindparam("word")))

    def _last_taught(self, column: str) -> Query:
        last = select(func.max(_TAUGHT.id), _TAUGHT.reply)
        return self._database.compile(last.where(_TAUGHT[column] == bindparam("key")))


def _entry(source: str, target: str) -> Entry:
    return tuple(source.split(" ")), tuple(target.split(" "))
