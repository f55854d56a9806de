"""Named sets of pairs, which follow their files."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import compress

from hiero.corpus.inputs import TextPair
from hiero.errors import InputError
from hiero.model.changing import changing, pair_digest
from hiero.model.project import Project
from hiero.model.reverting import recorded, withdraw
from hiero.model.updating import add_to, addable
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
    """Takes out of a set what `pairs` lacks, and adds what is new. `pairs` is called repeatedly.

    If the set is equal already, nothing is written, so the model's files stay as they are.
    """
    check_name(name)
    check_weight(weight)
    with project.reading():
        gone, is_new = _differences(project, name, pairs(), kind, weight)
        summary = UpdateSummary(unchanged=is_new.count(0))
        new = addable(project, compress(pairs(), is_new), kind, summary, ignore_progress)
        if not gone and next(new, None) is None:
            return summary
    with changing(project, action, name) as change:
        gone, is_new = _differences(project, name, pairs(), kind, weight)
        withdraw(change, recorded(project, gone))
        summary = add_to(change, compress(pairs(), is_new), kind, weight, progress)
    number = change.number if change.added or change.removed else None
    return replace(summary, removed=change.removed, unchanged=is_new.count(0), change=number)


def _differences(
    project: Project, name: str, pairs: Iterable[TextPair], kind: Kind, weight: int
) -> tuple[Sequence[int], bytearray]:
    """The ids of the set's entries that `pairs` lacks, and for each pair whether it is new."""
    history = project.store.history
    is_kept, is_new = bytearray(history.last_id() + 1), bytearray()
    passed: dict[int, int] = {}  # For a pair that repeats, the last of its copies to be kept.
    for text in pairs:
        digest = pair_digest(kind, text, weight)
        while (found := history.member(name, digest, passed.get(digest, 0))) and is_kept[found]:
            passed[digest] = found
        is_kept[found] = True
        is_new.append(not found)
    return array("q", (one for one in history.members(name) if not is_kept[one])), is_new
