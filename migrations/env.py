"""Runs revisions inside the caller's transaction, so that a migration happens whole or not at all."""

from alembic import context

context.configure(connection=context.config.attributes["connection"])
context.run_migrations()
