"""Edits a project's glossary, and bans its rules."""

from collections.abc import Iterable

from hiero import _native
from hiero.corpus.inputs import TextPair
from hiero.errors import InputError, UnknownPairError
from hiero.grammar.loading import open_grammar, side_rules
from hiero.grammar.notation import format_side, parse_side
from hiero.grammar.rule import Symbol
from hiero.grammar.symbols import WordIds
from hiero.model.project import Project
from hiero.store.store import Store

_CACHE_BYTES = 16 << 20


def edit_glossary(project: Project, terms: Iterable[TextPair], *, remove: bool = False) -> int:
    """Adds or removes terms, all or none. A source's new target replaces its old one."""
    store, frontend = project.store, project.base.frontend
    done = 0
    with store.writing():
        for term in terms:
            place = f"{term.where}: " if term.where else ""
            project.base.require_room_to_scan(term.source)
            try:
                entry = frontend.term(term.source, term.source if remove else term.targets[0])
            except InputError as error:
                raise InputError(f"{place}{error}") from None
            folded = list(map(frontend.fold, entry[0]))
            as_listed = list(map(frontend.fold, term.source.split(" ")))
            if not remove:
                store.controls.set_term(folded, entry)
            elif not any(map(store.controls.remove_term, (folded, as_listed))):
                raise UnknownPairError(f"{place}{term.source!r} is not in the glossary")
            done += 1
        store.state_row.add()
    return done


def ban_rule(project: Project, source: str, target: str) -> None:
    """Hides a rule from the search. It keeps its counts, so no other rule's features change."""
    store, sides = project.store, (parse_side(source), parse_side(target))
    with store.writing():
        keys = _rule_keys(store, *sides)
        grammar = open_grammar(store, store.settings, _CACHE_BYTES)
        store.sync_tiers_and_bans(grammar)
        rules = side_rules(grammar, store, store.settings, keys[0]) if keys else ()
        if not keys or sides not in ((one.rule.source, one.rule.target) for one, _ in rules):
            raise UnknownPairError("the model has no such rule; `hiero rules` shows those it has")
        store.controls.ban(b"".join(keys), *map(format_side, sides))
        store.state_row.add()


def unban_rule(project: Project, source: str, target: str) -> None:
    store = project.store
    with store.writing():
        keys = _rule_keys(store, parse_side(source), parse_side(target))
        if not keys or not store.controls.unban(b"".join(keys)):
            raise UnknownPairError("that rule is not banned")
        store.state_row.add()


def _rule_keys(
    store: Store, source: tuple[Symbol, ...], target: tuple[Symbol, ...]
) -> tuple[bytes, bytes] | None:
    """The store's keys for a rule's two sides, or None if no stored rule could have them."""
    source_words, target_words = (
        [w for w in side if isinstance(w, str)] for side in (source, target)
    )
    ids = WordIds(
        dict(zip(source_words, store.source_ids(source_words), strict=True)),
        dict(zip(target_words, store.target_ids(target_words), strict=True)),
    )
    known = all(ids.source.values()) and all(ids.target.values())
    if not (source_words and known and len(source) <= _native.MAX_SYMBOLS):
        return None
    return _native.rule_key(*ids.encode(source, target))
