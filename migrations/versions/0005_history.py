"""The history of changes, and the contexts, dates and batches of what is taught."""

from alembic import context, op
from sqlalchemy import Column, Integer, Text

revision = "5"
down_revision = "4"


def upgrade() -> None:
    op.add_column("taught", Column("context", Text, nullable=False, server_default=""))
    op.add_column("taught", Column("date", Integer, nullable=False, server_default="0"))
    for name in ("line", "source"):
        op.drop_index(f"ix_taught_{name}")
        op.create_index(f"ix_taught_{name}", "taught", [name, "date"])
    op.add_column("lessons", Column("batch", Integer))
    op.create_table(
        "changes",
        Column("number", Integer, primary_key=True),
        Column("time", Integer, nullable=False),
        *(Column(name, Text, nullable=False) for name in ("action", "name")),
        *(Column(name, Integer, nullable=False) for name in ("added", "removed")),
        Column("reverts", Integer),
    )
    op.create_table(
        "entries",
        Column("id", Integer, primary_key=True),
        *(Column(name, Text, nullable=False) for name in ("kind", "name", "source", "target")),
        Column("context", Text, nullable=False),
        *(Column(name, Integer, nullable=False) for name in ("date", "weight", "digest", "since")),
        Column("corpus_row", Integer, index=True),
        Column("details", Text, nullable=False),
    )
    op.create_index("ix_entries_digest", "entries", ["name", "digest"])
    op.create_table(
        "steps",
        *(Column(name, Integer, primary_key=True) for name in ("change", "place")),
        *(Column(name, Integer, nullable=False) for name in ("entry", "sign")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "marks",
        Column("name", Text, primary_key=True),
        Column("value", Integer, nullable=False),
        sqlite_with_rowid=False,
    )
    context.config.attributes["carry_over"]()
