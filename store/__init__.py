"""The SQLite grammar: tables, blocks and transactions. It speaks rows and bytes."""
