"""The tables as queries name them. Migrations create them; see docs/internals/store.md."""

from sqlalchemy import column, table
from sqlalchemy.sql.expression import TableClause


def _table(name: str, *columns: str) -> TableClause:
    return table(name, *map(column, columns))


_BLOCK = ("id", "generation", "kind", "first_key", "next_key", "checksum", "data")

state = _table("state", "settings", "generation", "revision", "rules", "pairs", "changed_pairs")
source_words = _table("source_words", "id", "text")
target_words = _table("target_words", "id", "text")
blocks = _table("blocks", *_BLOCK)
tier_blocks = _table("tier_blocks", *_BLOCK)
tiers = _table("tiers", "id", "status", "oldest", "newest", "size", "pairs", "kind", "next_key")
subtrees = _table("subtrees", "type", "monotone", "swap")
corpus = _table("corpus", "id", "data")
corpus_index = _table("corpus_index", "digest", "block")
match_index = _table("match_index", "last", "postings")
complete = _table("complete", "name")
lessons = _table("lessons", "id", "source", "target", "links", "batch")
lesson_index = _table("lesson_index", "key", "lesson")
lesson_terms = _table("lesson_terms", "first_word", "source", "lesson", "target")
taught = _table("taught", "id", "line", "source", "target", "reply", "context", "date")
teachings = _table("teachings", "taught", "text_digest", "lesson", "corpus_row")
glossary = _table("glossary", "first_word", "folded", "source", "target")
bans = _table("bans", "key", "source", "target")
changes = _table("changes", "number", "time", "action", "name", "added", "removed", "reverts")
entries = _table(
    "entries",
    *("id", "kind", "name", "source", "target", "context", "date", "weight", "digest", "since"),
    *("corpus_row", "details"),
)
steps = _table("steps", "change", "place", "entry", "sign")
marks = _table("marks", "name", "value")
checksums = _table("checksums", "checksum")
temporary_schema = _table("sqlite_temp_master", "type")

changed_rules = _table("changed_rules", "source", "rule")
changed_counts = _table("changed_counts", "kind", "key", "amount")
"""Only format 2 has `changed_rules` and `changed_counts`, in which it kept its updates."""
