"""Finds the glossary entries that may match a sentence, however many share their first word."""

from collections.abc import Callable, Iterator
from typing import Any

from hiero.store.queries import sql
from hiero.store.sqlite.database import Database

_FEW = 8
"""This many entries are cheaper to read than to narrow down."""
_AFTER_ALL = "\U0010ffff"
_UNCOUNTED = " \\"
"""An entry may match though it differs from the sentence in these characters."""
_AS_COMPARED = str.maketrans("’", "'", _UNCOUNTED)


def candidate_rows(
    database: Database, first_word: str, sentence: Callable[[], str]
) -> Iterator[tuple[Any, ...]]:
    """Yields the glossary's rows that start with `first_word`, less many that cannot match.

    `sentence` gives the case-folded text, and is only called if there are many rows. The index is
    then followed one character at a time, as a trie would be, until few rows remain.
    """

    def starting_with(prefix: str) -> list[Any]:
        return database.run(sql.TERMS_STARTING, first_word, prefix, prefix + _AFTER_ALL, _FEW + 1)

    if len(rows := starting_with(first_word)) <= _FEW:
        yield from rows
        return
    text, first = sentence().translate(_AS_COMPARED), first_word.translate(_AS_COMPARED)
    starts = (at for at in range(len(text)) if text.startswith(first, at))
    pending = [(first_word, at + len(first)) for at in starts]
    while pending:
        prefix, at = pending.pop()
        if len(rows := starting_with(prefix)) <= _FEW:
            yield from rows
            continue
        yield from (row for row in rows if row[1] == prefix)
        pending += ((prefix + character, at) for character in _UNCOUNTED)
        following = text[at : at + 1].replace("'", "'’")
        pending += ((prefix + character, at + 1) for character in following)
