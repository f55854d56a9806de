"""What overrides the search: the replies taught for whole lines, the glossary and banned rules."""

from collections.abc import Iterable, Sequence

from hiero.store.queries import sql
from hiero.store.sqlite.database import Database

Entry = tuple[tuple[str, ...], tuple[str, ...]]
"""Source words and target words."""


class Controls:
    def __init__(self, database: Database) -> None:
        self._run, self._change = database.run, database.change
        self._has_taught = self._has_glossary = True

    def refresh(self) -> None:
        """Notes which tables are empty in this snapshot, so that translating need not query
        them."""
        [(self._has_taught, self._has_glossary)] = self._run(sql.ANY_CONTROLS)

    def sizes(self) -> dict[str, int]:
        counts = {
            "taught_pairs": sql.COUNT_TAUGHT,
            "terms": sql.COUNT_TERMS,
            "banned_rules": sql.COUNT_BANS,
        }
        return {name: self._run(query)[0][0] for name, query in counts.items()}

    def taught_line(self, line: str) -> str | None:
        """The reply that was last taught for exactly this line."""
        lesson = self._last_lesson(sql.TAUGHT_LINE, line)
        return lesson[1] if lesson else None

    def taught_sentence(self, words: Sequence[str]) -> tuple[str, str] | None:
        """The line and the reply of the last taught pair whose source has these words."""
        return self._last_lesson(sql.TAUGHT_SENTENCE, " ".join(words))

    def teach(self, line: str, pair: Entry, reply: str) -> None:
        """Records that `line`, tokenised as the source of `pair`, is to be translated as
        `reply`."""
        self._run(sql.TEACH, None, line, *map(" ".join, pair), reply)

    def unteach(self, line: str, pair: Entry, keeping: int = 0) -> bool:
        """Deletes one record of the pair, if it has more than `keeping`. Returns whether it did.

        The latest record for `line` goes first, and otherwise the latest of all.
        """
        ids = self._run(sql.TAUGHT_PAIR, *map(" ".join, pair), line)
        if len(ids) > keeping:
            self._run(sql.UNTEACH, *ids[-1])
        return len(ids) > keeping

    def glossary(self, first_words: Iterable[str]) -> list[Entry]:
        """The glossary entries whose case-folded source starts with one of `first_words`."""
        if not self._has_glossary:
            return []
        rows = (row for word in set(first_words) for row in self._run(sql.TERMS_STARTING, word))
        return [_entry(*row) for row in rows]

    def all_terms(self) -> list[Entry]:
        return [_entry(*row) for row in self._run(sql.TERMS)]

    def set_term(self, folded: Sequence[str], entry: Entry) -> None:
        """Adds or replaces the glossary entry whose case-folded source words are `folded`."""
        self._run(sql.SET_TERM, folded[0], " ".join(folded), *map(" ".join, entry))

    def remove_term(self, folded: Sequence[str]) -> bool:
        return self._change(sql.DELETE_TERM, folded[0], " ".join(folded)) > 0

    def bans(self) -> list[tuple[bytes, str, str]]:
        """Each banned rule's key, with its source and target sides in readable notation."""
        return self._run(sql.BANS)

    def ban(self, key: bytes, source: str, target: str) -> None:
        self._run(sql.BAN, key, source, target)

    def unban(self, key: bytes) -> bool:
        return self._change(sql.UNBAN, key) > 0

    def _last_lesson(self, query: str, key: str) -> tuple[str, str] | None:
        number, line, reply = self._run(query, key)[0] if self._has_taught else (None, "", "")
        return None if number is None else (line, reply)


def _entry(source: str, target: str) -> Entry:
    return tuple(source.split(" ")), tuple(target.split(" "))
