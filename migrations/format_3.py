"""The tables that format 3 adds. A read-only model of format 2 gets them as temporary tables."""

from sqlalchemy import (
    Column,
    Connection,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
)


def create_tables(connection: Connection, *, temporary: bool = False) -> None:
    tables, prefixes = MetaData(), ["TEMPORARY"] if temporary else []
    Table(
        "tiers",
        tables,
        Column("id", Integer, primary_key=True),
        Column("status", Text, nullable=False),
        *(
            Column(name, Integer, nullable=False)
            for name in ("oldest", "newest", "size", "pairs", "kind")
        ),
        Column("next_key", LargeBinary, nullable=False),
        prefixes=prefixes,
        sqlite_autoincrement=True,  # Caches are keyed by tier id, so no id may be reused.
    )
    Table(
        "tier_blocks",
        tables,
        Column("id", Integer, primary_key=True),
        Column("generation", Integer, nullable=False),
        Column("kind", Integer, nullable=False),
        Column("first_key", LargeBinary, nullable=False),
        Column("next_key", LargeBinary, nullable=False),
        Column("checksum", Integer, nullable=False),
        Column("data", LargeBinary, nullable=False),
        UniqueConstraint("generation", "kind", "first_key"),
        prefixes=prefixes,
    )
    Table(
        "lessons",
        tables,
        Column("id", Integer, primary_key=True),
        *(Column(name, Text, nullable=False) for name in ("source", "target", "links")),
        prefixes=prefixes,
    )
    Table(
        "lesson_terms",
        tables,
        Column("first_word", Text, primary_key=True),
        Column("source", Text, primary_key=True),
        Column("lesson", Integer, primary_key=True),
        Column("target", Text, nullable=False),
        prefixes=prefixes,
        sqlite_with_rowid=False,
    )
    Table(
        "lesson_index",
        tables,
        *(Column(name, Integer, primary_key=True) for name in ("key", "lesson")),
        prefixes=prefixes,
        sqlite_with_rowid=False,
    )
    Table(
        "match_index",
        tables,
        Column("last", Integer, primary_key=True),
        Column("postings", LargeBinary, nullable=False),
        prefixes=prefixes,
    )
    Table(
        "complete",
        tables,
        Column("name", Text, primary_key=True),
        prefixes=prefixes,
        sqlite_with_rowid=False,
    )
    tables.create_all(connection, checkfirst=False)
