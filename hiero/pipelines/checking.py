"""Verifying every block and count of a model."""

from collections import deque

from hiero._native import Audit, Damaged, Table
from hiero.grammar.extraction.registry import extractor_for
from hiero.grammar.loading import open_grammar
from hiero.model.counting import known_words
from hiero.model.project import Project
from hiero.pipelines.building.builder import shards
from hiero.resources import Progress
from hiero.store.store import BASE, Store

_CACHE_BYTES = 64 << 20
_PROGRESS_SIDES = 10_000


def check(project: Project, progress: Progress) -> None:
    """Raises a `ModelError` that names the first damage found.

    Of a separate project, only the own store is checked.
    """
    store = project.store
    with store.reading():
        progress("Checking the database", 0, 0)
        if (finding := store.database.pragma("integrity_check(1)")) != "ok":
            raise Damaged(" ".join(finding.split("\n")))
        store.checksums.verify_all()
        _require(store.lessons.index_is_intact(), "the index of lessons does not match them")
        if not project.is_separate:
            _check_grammar(store, progress)
    project.load_all()


def _check_grammar(store: Store, progress: Progress) -> None:
    settings = store.settings
    is_unpruned = not settings.max_rules_per_source and settings.origin != "shrunk"
    stored = _audit_store(store, is_unpruned, progress)
    _require(stored.size == store.state.rules, "the number of rules is not the recorded one")
    if is_unpruned:
        _require(stored.rule_targets == stored.targets, "target counts do not match the rules")
    if settings.origin == "trained":
        expected = _audit_corpus(store, progress)
        _require(store.corpus.index_is_intact(), "the index of the corpus does not match it")
        _require(stored.lexicon == expected.lexicon, "word counts do not match the corpus")
        if settings.min_count <= 1 and not settings.max_rules_per_source:
            _require(stored.rules == expected.rules, "rule counts do not match the corpus")


def _audit_store(store: Store, is_unpruned: bool, progress: Progress) -> Audit:
    """Reads every block, and sums the stored counts.

    In a pruned grammar a source side's count includes dropped rules, so its sum is not checked.
    """
    audit = Audit()
    for table in (Table.TARGETS, Table.LEXICON):
        for key, count in store.entries(table):
            audit.add_count(table, key, count)
    for tier in (*store.tier_ids(), BASE):
        deque(store.level_entries(tier, Table.SINGLE_RULES if tier else Table.RARE_RULES), 0)
    grammar = open_grammar(store, store.settings, _CACHE_BYTES)
    store.sync_tiers_and_bans(grammar)
    for done, key in enumerate(store.side_keys()):
        adds_up = audit.add_side(grammar, key) or not is_unpruned
        _require(adds_up, f"the counts of source side {key.hex()} do not add up")
        if done % _PROGRESS_SIDES == 0:
            progress("Checking rules", audit.size, store.state.rules)
    return audit


def _audit_corpus(store: Store, progress: Progress) -> Audit:
    """Extracts the stored corpus again, and sums the counts that the store should have."""
    audit, extractor, done = Audit(), extractor_for(store.settings), 0
    for shard in shards(store.corpus):
        ids = known_words(store, shard)
        for pair in shard:
            extractor.count_pair(audit, pair, ids)
        _require(not store.matches.lacks_any(shard), "the index of near matches lacks a pair")
        done += len(shard)
        progress("Checking against the corpus", done, store.state.pairs)
    _require(done == store.state.pairs, "the number of pairs is not the recorded one")
    return audit


def _require(holds: bool, damage: str) -> None:
    if not holds:
        raise Damaged(damage)
