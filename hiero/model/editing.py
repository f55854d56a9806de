"""Edits a project's glossary, and bans its rules."""

from collections.abc import Iterable, Sequence

from hiero.corpus.inputs import TextPair
from hiero.errors import InputError, UnknownPairError
from hiero.grammar.loading import open_grammar, side_rules
from hiero.grammar.notation import format_side, parse_side
from hiero.model.bans import rule_keys
from hiero.model.changing import Change, changing, details, with_details
from hiero.model.project import Project
from hiero.store.project.history import Entry, digest_of

_CACHE_BYTES = 16 << 20


def edit_glossary(project: Project, terms: Iterable[TextPair], *, remove: bool = False) -> int:
    """Adds or removes terms, all or none. A source's new target replaces its old one."""
    done = 0
    with changing(project, "glossary") as change:
        for term in terms:
            place = f"{term.where}: " if term.where else ""
            project.base.require_room_to_scan(term.source)
            try:
                if not remove:
                    _add_term(change, change.new_entry("term", term))
                elif not _remove_listed_term(change, term.source):
                    raise UnknownPairError(f"{place}{term.source!r} is not in the glossary")
            except InputError as error:
                raise InputError(f"{place}{error}") from None
            done += 1
    return done


def ban_rule(project: Project, source: str, target: str) -> None:
    """Hides a rule from the search. It keeps its counts, so no other rule's features change."""
    store, sides = project.base.store, (parse_side(source), parse_side(target))
    with changing(project, "ban") as change, store.reading():
        keys = rule_keys(store, source, target)
        grammar = open_grammar(store, store.settings, _CACHE_BYTES)
        store.sync_tiers_and_bans(grammar)
        rules = side_rules(grammar, store, store.settings, keys[0]) if keys else ()
        if sides not in ((one.rule.source, one.rule.target) for one, _ in rules):
            raise UnknownPairError("the model has no such rule; `hiero rules` shows those it has")
        _add_ban(change, change.new_entry("ban", _as_listed(source, target)))


def unban_rule(project: Project, source: str, target: str) -> None:
    rule, store = _as_listed(source, target), project.store
    with changing(project, "ban") as change:
        key = _ban_key(project, rule.source, rule.targets[0])
        if not store.controls.is_banned(key):
            raise UnknownPairError("that rule is not banned")
        entry = store.history.with_digest(digest_of("ban", key.hex()))
        withdraw(change, entry or change.unrecorded("ban", rule))


def withdraw(change: Change, entry: Entry) -> None:
    """Takes out a term or a ban that is in force."""
    controls = change.project.store.controls
    if entry.kind == "term":
        controls.remove_term(details(entry)["folded"])
    else:
        controls.unban(_ban_key(change.project, entry.source, entry.target))
    change.note_removed(entry)


def restore(change: Change, entry: Entry) -> None:
    (_add_term if entry.kind == "term" else _add_ban)(change, entry)


def _add_term(change: Change, entry: Entry) -> None:
    frontend, controls = change.project.base.frontend, change.project.store.controls
    # A term from before the history began is known only as words.
    source, target = details(entry).get("words") or frontend.term(entry.source, entry.target)
    words, folded = (tuple(source), tuple(target)), list(map(frontend.fold, source))
    if controls.term(folded) != words:
        _remove_term(change, folded)
        controls.set_term(folded, words)
        entry = with_details(entry, folded=folded)
        change.note_added(entry._replace(digest=digest_of("term", folded)))


def _remove_listed_term(change: Change, source: str) -> bool:
    """`source` is the term as it was given, or as the glossary lists its words."""
    frontend = change.project.base.frontend
    spellings = frontend.term(source, source)[0], source.split(" ")
    return any(_remove_term(change, list(map(frontend.fold, words))) for words in spellings)


def _remove_term(change: Change, folded: Sequence[str]) -> bool:
    store = change.project.store
    if (words := store.controls.term(folded)) is None:
        return False
    if (entry := store.history.with_digest(digest_of("term", folded))) is None:
        entry = change.unrecorded("term", TextPair(" ".join(words[0]), (" ".join(words[1]),)))
        entry = with_details(entry, words=words, folded=folded)
    withdraw(change, entry)
    return True


def _add_ban(change: Change, entry: Entry) -> None:
    key = _ban_key(change.project, entry.source, entry.target)
    if not (controls := change.project.store.controls).is_banned(key):
        controls.ban(key, entry.source, entry.target)
        change.note_added(entry._replace(digest=digest_of("ban", key.hex())))


def _as_listed(source: str, target: str) -> TextPair:
    return TextPair(format_side(parse_side(source)), (format_side(parse_side(target)),))


def _ban_key(project: Project, source: str, target: str) -> bytes:
    """The key in the project's own table. It is empty for a rule that no store could hold."""
    if project.is_separate:
        return f"{source}\n{target}".encode()
    return b"".join(rule_keys(project.store, source, target) or ())
