"""The SQLite file that holds a grammar: its tables, blocks and transactions."""
