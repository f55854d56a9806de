"""Sets the pragmas that safety rests on. SQLite silently ignores one that it was built without."""

import sqlite3

from hiero.errors import ModelError

SYNCHRONOUS_NORMAL, SYNCHRONOUS_FULL = 1, 2


class IgnoredPragmaError(ModelError):
    """A pragma had no effect. Its argument is the pragma's name."""

    def __str__(self) -> str:
        return (
            f"SQLite {sqlite3.sqlite_version} ignored PRAGMA {self.args[0]}, without which a "
            "model is not safe; use a Python with a standard build of SQLite"
        )


def set_pragma(connection: sqlite3.Connection, name: str, value: int | str) -> None:
    """Sets a pragma and reads it back. `value` must be spelled as SQLite reports it."""
    connection.execute(f"PRAGMA {name} = {value}").fetchall()
    if connection.execute(f"PRAGMA {name}").fetchall() != [(value,)]:
        raise IgnoredPragmaError(name)
