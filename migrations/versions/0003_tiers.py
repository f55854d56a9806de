"""Updates as tiers of blocks, and indexes that find lessons and near matches."""

from alembic import context, op

from hiero.migrations.format_3 import create_tables

revision = "3"
down_revision = "2"


def upgrade() -> None:
    create_tables(op.get_bind())
    context.config.attributes["carry_over"]()
    op.drop_table("changed_rules")
    op.drop_table("changed_counts")
