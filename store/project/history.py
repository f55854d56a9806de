"""What users have added, as the text that they gave, and the numbered changes that did so.

An entry outlives its removal, so that a change can be undone in either direction.
"""

import hashlib
import json
from collections.abc import Iterator
from enum import StrEnum
from typing import Literal, NamedTuple

from hiero.store.checksums import RowChecksums
from hiero.store.queries import sql
from hiero.store.sqlite.database import Database

Kind = Literal["pair", "lesson", "term", "ban"]
Action = Literal["train", "update", "remove", "learn", "forget", "glossary", "ban", "revert"]
_ROWS_A_QUERY = 500


class Entry(NamedTuple):
    id: int
    """Never reused. A lesson and its taught reply have the same id, which orders them."""
    kind: Kind
    name: str
    """The name of its set, or an empty string."""
    source: str
    target: str
    context: str
    date: int
    """When it was translated, if its file says so, or else when it was added. In Unix time."""
    weight: int
    digest: int
    """Finds a set's copy of a pair, the term for a source, or a ban."""
    since: int = 0
    """The change that last added it, or zero while it is out of the model."""
    corpus_row: int | None = None
    details: str = ""
    """JSON: the links that a user gave, and after a removal all that was taken out with it."""


class LoggedChange(NamedTuple):
    number: int
    time: int
    action: Action
    name: str
    added: int
    removed: int
    reverts: int | None


class Mark(StrEnum):
    """The single numbers that a store keeps."""

    TOKENISATION = "tokenisation"
    """In a project, the digest of the way in which its base turned its text into words."""
    LM_COVERS = "lm_covers"
    """The last change whose pairs the language models may have counted."""
    LM_STALE = "lm_stale"
    """The last change that took out, or put back, a pair that the language models had counted."""
    DROPPED = "dropped"
    """The last change that can no longer be undone."""


class History:
    """Reads as empty in a model of a format that has no history."""

    def __init__(self, database: Database, checksums: RowChecksums) -> None:
        self._database = database
        self._run, self._verified = database.run, checksums.verified
        self.exists = False

    def changes(self) -> list[LoggedChange]:
        rows = self._run(sql.CHANGES) if self.exists else ()
        return [LoggedChange(*self._verified("changes", row)) for row in rows]

    def change(self, number: int) -> LoggedChange | None:
        """The change with that number, or else the last one before it."""
        rows = self._run(sql.CHANGE_UP_TO, number, 1) if self.exists else ()
        return LoggedChange(*self._verified("changes", rows[0])) if rows else None

    def last_change(self) -> LoggedChange | None:
        return self.change(2**63 - 1)

    def add_change(self, change: LoggedChange) -> None:
        self._run(sql.ADD_CHANGE, *change)

    def add_step(self, change: int, place: int, entry: int, sign: int) -> None:
        self._run(sql.ADD_STEP, change, place, entry, sign)

    def steps_backwards(self, change: LoggedChange) -> Iterator[tuple[int, int]]:
        """Each entry id that a change added (1) or removed (-1), with that sign."""
        for place in reversed(range(change.added + change.removed)):
            for row in self._run(sql.STEP, change.number, place):
                _, _, entry, sign = self._verified("steps", row)
                yield entry, sign

    def last_id(self) -> int:
        """The highest id of an entry, or of a lesson or reply from before the history began."""
        return max(one or 0 for one in self._run(sql.LAST_IDS)[0]) if self.exists else 0

    def save(self, entry: Entry) -> None:
        self._run(sql.SET_ENTRY, *entry)

    def entry(self, number: int) -> Entry | None:
        return self._first(sql.ENTRY, number)

    def in_corpus_row(self, row: int) -> Entry | None:
        return self._first(sql.ENTRY_IN_ROW, row)

    def with_digest(self, digest: int) -> Entry | None:
        """The term or ban in force that has this digest."""
        return self._first(sql.ENTRY_OF_DIGEST, "", digest, 1)

    def member(self, name: str, digest: int, after: int) -> int:
        """The id of a set's next entry with this digest, or zero."""
        rows = self._run(sql.NEXT_MEMBER, name, digest, after, 1) if self.exists else ()
        return int(rows[0][0]) if rows else 0

    def members(self, name: str) -> Iterator[int]:
        """The ids of a set's entries, newest first."""
        rows = self._database.stream(sql.MEMBERS, name) if self.exists else ()
        return (number for (number,) in rows)

    def set_sizes(self) -> dict[str, int]:
        return dict(self._run(sql.SET_SIZES)) if self.exists else {}

    def entries(self) -> Iterator[Entry]:
        """The entries that are in the model, oldest first."""
        last = 0
        while self.exists and (rows := self._run(sql.LATER_ENTRIES, last, _ROWS_A_QUERY)):
            yield from (Entry(*self._verified("entries", row)) for row in rows)
            last = rows[-1][0]

    def drop(self) -> None:
        """Deletes the text of all that was taken out, so that no change so far can be undone."""
        if last := self.last_change():
            self._run(sql.DELETE_STEPS)
            self._run(sql.DELETE_REMOVED_ENTRIES)
            self.set_mark(Mark.DROPPED, last.number)

    def mark(self, name: Mark) -> int:
        """A mark's value, which is zero until it is set."""
        rows = self._run(sql.MARK, name.value) if self.exists else ()
        return int(self._verified("marks", rows[0])[1]) if rows else 0

    def set_mark(self, name: Mark, value: int) -> None:
        self._run(sql.SET_MARK, name.value, value)

    def _first(self, query: str, *parameters: object) -> Entry | None:
        rows = self._run(query, *parameters) if self.exists else ()
        return Entry(*self._verified("entries", rows[0])) if rows else None


def digest_of(*values: object) -> int:
    """A signed 64-bit hash of values that JSON can hold."""
    digest = hashlib.blake2b(json.dumps(values).encode(), digest_size=8).digest()
    return int.from_bytes(digest, signed=True)
