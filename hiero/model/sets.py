"""Named sets of pairs, which follow their files."""

from collections.abc import Callable, Iterable
from itertools import compress

from hiero.corpus.inputs import TextPair
from hiero.errors import InputError
from hiero.model.changing import changing, pair_digest
from hiero.model.project import Project
from hiero.model.reverting import recorded, withdraw
from hiero.model.updating import add_to
from hiero.model.usable import UpdateSummary, check_weight
from hiero.resources import Progress, ignore_progress
from hiero.store.project.history import Action, Kind

MAX_NAME_CHARACTERS = 200


def check_name(name: str) -> None:
    if not (name.strip() and name.isprintable() and len(name) <= MAX_NAME_CHARACTERS):
        raise InputError(f"a set's name is 1 to {MAX_NAME_CHARACTERS} printable characters")


def make_equal(
    project: Project,
    name: str,
    pairs: Callable[[], Iterable[TextPair]],
    kind: Kind = "pair",
    weight: int = 1,
    progress: Progress = ignore_progress,
    action: Action = "update",
) -> UpdateSummary:
    """Takes out of a set what `pairs` lacks, and adds what is new. `pairs` is called twice."""
    check_name(name)
    check_weight(weight)
    history = project.store.history
    with changing(project, action, name) as change:
        is_kept, is_new = bytearray(history.last_id() + 1), bytearray()
        passed: dict[int, int] = {}  # For a pair that repeats, the last of its copies to be kept.
        for text in pairs():
            digest = pair_digest(kind, text, weight)
            while (found := history.member(name, digest, passed.get(digest, 0))) and is_kept[found]:
                passed[digest] = found
            is_kept[found] = True
            is_new.append(not found)
        withdraw(change, recorded(project, (n for n in history.members(name) if not is_kept[n])))
        summary = add_to(change, compress(pairs(), is_new), kind, weight, progress)
    summary.removed, summary.unchanged = change.removed, is_new.count(0)
    return summary
