"""What overrides the search: the replies taught for whole lines, the glossary and banned rules."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Literal, NamedTuple

from hiero.store.checksums import RowChecksums
from hiero.store.project.term_search import candidate_rows
from hiero.store.queries import sql
from hiero.store.sqlite.database import Database

Entry = tuple[tuple[str, ...], tuple[str, ...]]
"""Source words and target words."""
_MOST_FIRST_WORDS = 50
_UNDATED = {"line": sql.UNDATED_REPLY_OF_LINE, "source": sql.UNDATED_REPLY_OF_SOURCE}
_NEWEST = {"line": sql.REPLY_OF_LINE, "source": sql.REPLY_OF_SOURCE}
_IN_CONTEXT = {"line": sql.CONTEXT_REPLY_OF_LINE, "source": sql.CONTEXT_REPLY_OF_SOURCE}


class Reply(NamedTuple):
    """A taught line with its translation."""

    id: int
    line: str
    source: str
    """The line's words, and `target` the translation's, joined by spaces."""
    target: str
    text: str
    context: str = ""
    date: int = 0


class Controls:
    def __init__(self, database: Database, checksums: RowChecksums) -> None:
        self._database, self._verified = database, checksums.verified
        self._run = database.run
        self._has_taught = self._has_glossary = True
        self._has_contexts = False

    def refresh(self, *, has_contexts: bool) -> None:
        """Notes which tables are empty in this snapshot, so that translating need not query
        them."""
        [(self._has_taught, self._has_glossary)] = self._run(sql.ANY_CONTROLS)
        self._has_contexts = has_contexts

    @property
    def has_glossary(self) -> bool:
        return bool(self._has_glossary)

    def sizes(self) -> dict[str, int]:
        counts = {
            "taught_pairs": sql.COUNT_TAUGHT,
            "terms": sql.COUNT_TERMS,
            "banned_rules": sql.COUNT_BANS,
        }
        return {name: self._run(query)[0][0] for name, query in counts.items()}

    def taught_line(self, line: str, contexts: Sequence[str] = ("",)) -> Reply | None:
        """The newest reply for exactly this line: in the first context with one, else in any."""
        return self._best_reply("line", line, contexts)

    def taught_sentence(
        self, words: Sequence[str], contexts: Sequence[str] = ("",)
    ) -> Reply | None:
        """As `taught_line`, among the taught lines that have these words."""
        return self._best_reply("source", " ".join(words), contexts)

    def reply(self, number: int) -> Reply:
        [reply] = self._replies(sql.REPLY, number)
        return reply

    def replies(self, latest: int | None = None) -> Iterator[Reply]:
        """All replies in order, or else so many of the `latest`, backwards."""
        stream = self._database.stream
        rows = stream(sql.ALL_TAUGHT) if latest is None else stream(sql.LATEST_TAUGHT, latest)
        return (Reply(*self._verified("taught", row)) for row in rows)

    def teach(self, reply: Reply) -> None:
        self._run(sql.TEACH, *reply)

    def glossary(self, first_words: Iterable[str], sentence: Callable[[], str]) -> list[Entry]:
        """The glossary entries that may match a sentence, and perhaps others.

        Each starts with one of `first_words`. They and the text from `sentence` are case-folded.
        """
        if not self._has_glossary:
            return []
        found = (candidate_rows(self._database, word, sentence) for word in set(first_words))
        return [self._entry(row) for row in sorted({row for rows in found for row in rows})]

    def first_words(self, prefix: str) -> Iterator[str]:
        """Some of the entries' first words with this prefix, each in one step however common."""
        least = prefix
        for _ in range(_MOST_FIRST_WORDS if self._has_glossary else 0):
            rows = self._run(sql.NEXT_FIRST_WORD, least, 1)
            if not (rows and rows[0][0].startswith(prefix)):
                return
            yield rows[0][0]
            least = f"{rows[0][0]}\x01"

    def all_terms(self) -> list[Entry]:
        return [self._entry(row) for row in self._run(sql.TERMS)]

    def term(self, folded: Sequence[str]) -> Entry | None:
        return next(map(self._entry, self._run(sql.TERM, folded[0], " ".join(folded))), None)

    def set_term(self, folded: Sequence[str], entry: Entry) -> None:
        """Adds or replaces the glossary entry whose case-folded source words are `folded`."""
        self._run(sql.SET_TERM, folded[0], " ".join(folded), *map(" ".join, entry))

    def remove_term(self, folded: Sequence[str]) -> None:
        self._run(sql.DELETE_TERM, folded[0], " ".join(folded))

    def bans(self) -> list[tuple[bytes, str, str]]:
        """Each banned rule's key, with its source and target sides in readable notation."""
        return [self._verified("bans", row) for row in self._run(sql.BANS)]

    def ban(self, key: bytes, source: str, target: str) -> None:
        self._run(sql.BAN, key, source, target)

    def is_banned(self, key: bytes) -> bool:
        return bool(self._run(sql.IS_BANNED, key))

    def unban(self, key: bytes) -> None:
        self._run(sql.UNBAN, key)

    def _best_reply(
        self, column: Literal["line", "source"], key: str, contexts: Sequence[str]
    ) -> Reply | None:
        if not self._has_taught:
            return None
        found = self._replies((_NEWEST if self._has_contexts else _UNDATED)[column], key, 1)
        for wanted in dict.fromkeys(contexts) if found and self._has_contexts else ():
            if found[0].context == wanted:
                break
            if fitting := self._replies(_IN_CONTEXT[column], key, wanted, 1):
                return fitting[0]
        return found[0] if found else None

    def _replies(self, query: str, *parameters: object) -> list[Reply]:
        return [Reply(*self._verified("taught", row)) for row in self._run(query, *parameters)]

    def _entry(self, row: Sequence[Any]) -> Entry:
        _, _, source, target = self._verified("glossary", row)
        return tuple(source.split(" ")), tuple(target.split(" "))
