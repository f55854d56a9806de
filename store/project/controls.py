"""What overrides the search: the replies taught for whole lines, the glossary and banned rules."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from hiero.store.checksums import RowChecksums
from hiero.store.project.term_search import candidate_rows
from hiero.store.queries import sql
from hiero.store.sqlite.database import Database

Entry = tuple[tuple[str, ...], tuple[str, ...]]
"""Source words and target words."""


class Controls:
    def __init__(self, database: Database, checksums: RowChecksums) -> None:
        self._database, self._verified = database, checksums.verified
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

    def teach(self, line: str, pair: Entry, reply: str) -> int:
        """Makes `reply` the translation of `line`, whose words `pair` has. Returns the row's id."""
        self._run(sql.TEACH, None, line, *map(" ".join, pair), reply)
        return int(self._run(sql.LAST_ROW_ID)[0][0])

    def glossary(self, first_words: Iterable[str], sentence: Callable[[], str]) -> list[Entry]:
        """The glossary entries that may match a sentence, and perhaps others.

        Each starts with one of `first_words`. They and the text from `sentence` are case-folded.
        """
        if not self._has_glossary:
            return []
        found = (candidate_rows(self._database, word, sentence) for word in set(first_words))
        return [self._entry(row) for row in sorted({row for rows in found for row in rows})]

    def all_terms(self) -> list[Entry]:
        return [self._entry(row) for row in self._run(sql.TERMS)]

    def set_term(self, folded: Sequence[str], entry: Entry) -> None:
        """Adds or replaces the glossary entry whose case-folded source words are `folded`."""
        self._run(sql.SET_TERM, folded[0], " ".join(folded), *map(" ".join, entry))

    def remove_term(self, folded: Sequence[str]) -> bool:
        return self._change(sql.DELETE_TERM, folded[0], " ".join(folded)) > 0

    def bans(self) -> list[tuple[bytes, str, str]]:
        """Each banned rule's key, with its source and target sides in readable notation."""
        return [self._verified("bans", row) for row in self._run(sql.BANS)]

    def ban(self, key: bytes, source: str, target: str) -> None:
        self._run(sql.BAN, key, source, target)

    def unban(self, key: bytes) -> bool:
        return self._change(sql.UNBAN, key) > 0

    def _last_lesson(self, query: str, key: str) -> tuple[str, str] | None:
        for row in self._run(query, key, 1) if self._has_taught else ():
            _, line, _, _, reply = self._verified("taught", row)
            return line, reply
        return None

    def _entry(self, row: Sequence[Any]) -> Entry:
        _, _, source, target = self._verified("glossary", row)
        return tuple(source.split(" ")), tuple(target.split(" "))
