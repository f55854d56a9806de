"""Building blocks from a corpus or a table of rules, sorting on disk."""
