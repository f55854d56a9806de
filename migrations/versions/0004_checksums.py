"""Checksums of rows, and the record of what each `learn` added."""

from alembic import op
from sqlalchemy import Column, Integer

revision = "4"
down_revision = "3"


def upgrade() -> None:
    op.create_table("checksums", Column("checksum", Integer, primary_key=True))
    op.create_table(
        "teachings",
        Column("taught", Integer, primary_key=True),
        Column("text_digest", Integer, nullable=False, index=True),
        Column("lesson", Integer),
        Column("corpus_row", Integer, index=True),
    )
