"""The grammar, the changes to it, and the corpus that it came from."""

from alembic import op
from sqlalchemy import Boolean, Column, Integer, LargeBinary, Text

revision = "1"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "state",
        Column("settings", Text, nullable=False),
        *(
            Column(name, Integer, nullable=False)
            for name in ("generation", "revision", "rules", "pairs", "changed_pairs")
        ),
    )
    for name in ("source_words", "target_words"):
        op.create_table(
            name,
            Column("id", Integer, primary_key=True),
            Column("text", Text, nullable=False, unique=True),
        )
    op.create_table(
        "blocks",
        Column("id", Integer, primary_key=True),
        Column("generation", Integer, nullable=False),
        Column("kind", Integer, nullable=False),
        Column("first_key", LargeBinary, nullable=False),
        Column("next_key", LargeBinary, nullable=False),
        Column("checksum", Integer, nullable=False),
        Column("data", LargeBinary, nullable=False),
    )
    op.create_index("blocks_by_key", "blocks", ["generation", "kind", "first_key"], unique=True)
    op.create_table(
        "changed_rules",
        Column("source", LargeBinary, primary_key=True),
        Column("common", Boolean, primary_key=True),
        Column("target", LargeBinary, primary_key=True),
        Column("rule", LargeBinary, nullable=False),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "changed_counts",
        Column("kind", Integer, primary_key=True),
        Column("key", LargeBinary, primary_key=True),
        Column("amount", Integer, nullable=False),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "subtrees",
        Column("type", Text, primary_key=True),
        Column("monotone", Integer, nullable=False),
        Column("swap", Integer, nullable=False),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "corpus",
        Column("id", Integer, primary_key=True),
        Column("data", LargeBinary, nullable=False),
    )
    op.create_table(
        "corpus_index",
        Column("digest", Integer, primary_key=True),
        Column("block", Integer, primary_key=True),
        sqlite_with_rowid=False,
    )
