"""Alembic revisions of the store's schema. A revision's number is its format version."""
