"""The database file: connections, transactions, locks and the write-ahead log."""
