"""Runs revisions inside the caller's transaction, so that a migration is all or nothing."""

from alembic import context

context.configure(connection=context.config.attributes["connection"])
context.run_migrations()
