"""The tables as queries name them. The migrations create them, and docs/store.md explains them."""

from sqlalchemy import column, table
from sqlalchemy.sql.expression import TableClause


def _table(name: str, *columns: str) -> TableClause:
    return table(name, *map(column, columns))


state = _table("state", "settings", "generation", "revision", "rules", "pairs", "changed_pairs")
source_words = _table("source_words", "id", "text")
target_words = _table("target_words", "id", "text")
blocks = _table("blocks", "id", "generation", "kind", "first_key", "next_key", "checksum", "data")
changed_rules = _table("changed_rules", "source", "common", "target", "rule")
changed_counts = _table("changed_counts", "kind", "key", "amount")
subtrees = _table("subtrees", "type", "monotone", "swap")
corpus = _table("corpus", "id", "data")
corpus_index = _table("corpus_index", "digest", "block")
taught = _table("taught", "id", "line", "source", "target", "reply")
glossary = _table("glossary", "first_word", "folded", "source", "target")
bans = _table("bans", "key", "source", "target")
