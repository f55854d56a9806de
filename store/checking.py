"""Verifying every block and count of a model."""

from hiero import _native
from hiero._native import Audit, Damaged, Table
from hiero.grammar.extraction import count_pair
from hiero.grammar.loading import open_grammar
from hiero.resources import Progress
from hiero.store.building.builder import shards
from hiero.store.model import Model
from hiero.store.store import Store

_CACHE_BYTES = 64 << 20
_PROGRESS_SIDES = 10_000


def check(model: Model, progress: Progress) -> None:
    """Raises a `ModelError` that names the first damage found."""
    store = model.store
    settings = store.settings
    with store.reading():
        progress("Checking the database", 0, 0)
        if (finding := store.database.pragma("integrity_check(1)")) != "ok":
            raise Damaged(" ".join(finding.split("\n")))
        stored = _audit_store(store, progress)
        _require(stored.size == store.state.rules, "the number of rules is not the recorded one")
        if not settings.max_rules_per_source:
            _require(stored.rule_targets == stored.targets, "target counts do not match the rules")
        if settings.origin == "trained":
            expected = _audit_corpus(store, progress)
            _require(stored.lexicon == expected.lexicon, "word counts do not match the corpus")
            if settings.min_count <= 1 and not settings.max_rules_per_source:
                _require(stored.rules == expected.rules, "rule counts do not match the corpus")
    model.load_all()


def _audit_store(store: Store, progress: Progress) -> Audit:
    audit, generation = Audit(), store.state.generation
    for table in (Table.RARE_RULES, Table.TARGETS, Table.LEXICON):
        for first, limit, data in store.blocks.scan(generation, table):
            counts = _native.read_block(table, data)
            for key, count in counts + store.overlay.counts(table, first, limit):
                audit.add_count(table, key, count)
    grammar = open_grammar(store, store.settings, _CACHE_BYTES)
    store.present(grammar)
    for done, key in enumerate(store.side_keys()):
        adds_up = audit.add_side(grammar, key) or store.settings.max_rules_per_source > 0
        _require(adds_up, f"the counts of source side {key.hex()} do not add up")
        if done % _PROGRESS_SIDES == 0:
            progress("Checking rules", audit.size, store.state.rules)
    return audit


def _audit_corpus(store: Store, progress: Progress) -> Audit:
    """Extracts every rule again."""
    audit, done = Audit(), 0
    for shard in shards(store.corpus):
        ids = store.known_words(shard)
        for pair in shard:
            count_pair(audit, pair, ids, store.settings)
        done += len(shard)
        progress("Checking against the corpus", done, store.state.pairs)
    _require(done == store.state.pairs, "the number of pairs is not the recorded one")
    return audit


def _require(holds: bool, damage: str) -> None:
    if not holds:
        raise Damaged(damage)
