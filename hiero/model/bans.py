"""The keys of banned rules. A project keeps a ban as text, since a base's word ids may change."""

from collections.abc import Iterator

from hiero import _native
from hiero.grammar.notation import parse_side
from hiero.grammar.symbols import WordIds
from hiero.store.store import Store


def rule_keys(store: Store, source: str, target: str) -> tuple[bytes, bytes] | None:
    """The store's keys for a rule's two sides, or None if no stored rule could have them."""
    sides = parse_side(source), parse_side(target)
    source_words, target_words = ([w for w in side if isinstance(w, str)] for side in sides)
    ids = WordIds(
        dict(zip(source_words, store.source_ids(source_words), strict=True)),
        dict(zip(target_words, store.target_ids(target_words), strict=True)),
    )
    known = all(ids.source.values()) and all(ids.target.values())
    if not (source_words and known and len(sides[0]) <= _native.MAX_SYMBOLS):
        return None
    return _native.rule_key(*ids.encode(*sides))


def keys_in_base(project: Store, base: Store) -> Iterator[bytes]:
    """The base's keys for those of a project's bans whose words it has."""
    for _, source, target in project.controls.bans():
        if keys := rule_keys(base, source, target):
            yield b"".join(keys)
