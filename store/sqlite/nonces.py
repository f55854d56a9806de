"""The nonce: a random number in a grammar's header, which is renewed at every checkpoint.

SQLite pairs a file with its log by name alone. The nonce tells whether they belong together. It is
kept as the suggested cache size, the one field of the header that nothing else needs.
"""

import os
import sqlite3
from typing import NamedTuple

from hiero.store.sqlite.pragmas import set_pragma

HEADER_BYTES = 100
_MAGIC = b"SQLite format 3\0"
_CACHE_KIBIBYTES = 2000


class Nonce(NamedTuple):
    number: int
    schema_version: int
    """Tells a file from the copies that SQLite makes of it, which keep `number` but change this."""


def nonce_in(header: bytes) -> Nonce | None:
    """The nonce in a database header, or None if these bytes are not such a header."""
    if len(header) < HEADER_BYTES or not header.startswith(_MAGIC):
        return None
    return Nonce(int.from_bytes(header[48:52]), int.from_bytes(header[40:44]))


def new_number() -> int:
    return 1 + int.from_bytes(os.urandom(8)) % (2**31 - 1)


def write_nonce(connection: sqlite3.Connection, number: int) -> None:
    """Writes the header page in a transaction of its own, even if the nonce is unchanged."""
    try:
        if number:
            set_pragma(connection, "default_cache_size", number)
        else:  # Format 2 has zero there, which SQLite would read back as its own default.
            connection.execute("PRAGMA default_cache_size = 0")
    finally:
        limit_cache(connection)


def limit_cache(connection: sqlite3.Connection) -> None:
    """Every connection must call this, or SQLite would use the nonce as its cache size."""
    connection.execute(f"PRAGMA cache_size = -{_CACHE_KIBIBYTES}")
