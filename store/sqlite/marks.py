"""The mark: a random number in a grammar's header, new whenever the log is copied into the file.

SQLite pairs a file with its log by name alone. The mark tells whether they belong together. It
is kept as the suggested cache size, the one field of the header that nothing else needs.
"""

import secrets
import sqlite3
from typing import NamedTuple

HEADER_BYTES = 100
_MAGIC = b"SQLite format 3\0"
_CACHE_KIBIBYTES = 2000


class Mark(NamedTuple):
    number: int
    schema_version: int
    """Tells a file from the copies that SQLite itself makes of it, which keep the number."""


def mark_in(header: bytes) -> Mark | None:
    """None unless these bytes begin a database."""
    if len(header) < HEADER_BYTES or not header.startswith(_MAGIC):
        return None
    return Mark(int.from_bytes(header[48:52]), int.from_bytes(header[40:44]))


def new_number() -> int:
    return 1 + secrets.randbelow(2**31 - 1)


def write_mark(connection: sqlite3.Connection, number: int) -> None:
    """A transaction of its own, which writes the first page even if the mark is the same."""
    try:
        connection.execute(f"PRAGMA default_cache_size = {number}")
    finally:
        limit_cache(connection)


def limit_cache(connection: sqlite3.Connection) -> None:
    """Every connection must, or SQLite would take the mark at its word."""
    connection.execute(f"PRAGMA cache_size = -{_CACHE_KIBIBYTES}")
