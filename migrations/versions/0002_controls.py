"""What users tell a model directly: taught pairs, a glossary and banned rules."""

from alembic import op
from sqlalchemy import Column, Integer, LargeBinary, Text

revision = "2"
down_revision = "1"


def upgrade() -> None:
    op.create_table(
        "taught",
        Column("id", Integer, primary_key=True),
        Column("line", Text, nullable=False, index=True),
        Column("source", Text, nullable=False, index=True),
        Column("target", Text, nullable=False),
        Column("reply", Text, nullable=False),
    )
    op.create_table(
        "glossary",
        Column("first_word", Text, primary_key=True),
        Column("folded", Text, primary_key=True),
        Column("source", Text, nullable=False),
        Column("target", Text, nullable=False),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "bans",
        Column("key", LargeBinary, primary_key=True),
        Column("source", Text, nullable=False),
        Column("target", Text, nullable=False),
        sqlite_with_rowid=False,
    )
