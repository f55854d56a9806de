"""Takes recorded entries out of a model, and puts them back as they were."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from hiero._native import Damaged
from hiero.corpus.inputs import TextPair
from hiero.errors import InputError, UnknownPairError
from hiero.model import editing
from hiero.model.changing import Change, changing, details, with_details
from hiero.model.counting import count_pairs
from hiero.model.project import Project
from hiero.model.removal import Remover
from hiero.model.teaching import Terms, add_lesson
from hiero.model.usable import aligned, as_words
from hiero.pairs import AlignedPair
from hiero.store.project.history import Entry, Mark, digest_of


def revert(project: Project, number: int) -> Change:
    """Undoes what is left of a change: whatever later changes have not undone already."""
    history, place = project.store.history, project.folder.path
    with project.store.reading():
        undone = history.change(min(number, 2**63 - 1))
    if undone is None or undone.number != number:
        raise UnknownPairError(f"{place}: there is no change {number}; `hiero log` lists them")
    with changing(project, "revert", undone.name, number) as change:
        if number <= history.mark(Mark.DROPPED):
            raise InputError(f"{place}: change {number} is from before `compact --drop-history`")
        for sign, steps in groupby(history.steps_backwards(undone), lambda step: step[1]):
            entries = recorded(project, (entry for entry, _ in steps))
            if sign > 0:
                withdraw(change, (entry for entry in entries if entry.since))
            else:
                restore(change, (entry for entry in entries if not entry.since))
    return change


def recorded(project: Project, ids: Iterable[int]) -> Iterator[Entry]:
    for number in ids:
        if (entry := project.store.history.entry(number)) is None:
            raise Damaged(f"entry {number} of the history is missing")
        yield entry


def withdraw(change: Change, entries: Iterable[Entry]) -> None:
    remover = Remover(change)

    def counted() -> Iterator[AlignedPair]:
        for entry in entries:
            if entry.kind in ("term", "ban"):
                editing.withdraw(change, entry)
            elif pair := remover.take_entry(entry):
                yield pair

    count_pairs(change.project.base, counted(), -1)


def restore(change: Change, entries: Iterable[Entry]) -> None:
    """An entry keeps its id and its date, and so its rank among the lessons."""
    project = change.project
    for is_plain, run in groupby(entries, lambda one: one.kind == "pair" and project.has_counts):
        if is_plain:
            count_pairs(project.base, _plain_pairs(change, run), 1)
            continue
        for entry in run:
            if entry.kind in ("term", "ban"):
                editing.restore(change, entry)
            else:
                entry, text, pair, terms = _as_it_was(project, entry)
                add_lesson(change, entry, text, pair, terms=terms)


def _plain_pairs(change: Change, entries: Iterable[Entry]) -> Iterator[AlignedPair]:
    project = change.project
    for row, removed in enumerate(entries, project.store.corpus.last_row() + 1):
        entry, text, pair, _ = _as_it_was(project, removed)
        change.note_added(entry._replace(corpus_row=row))
        yield aligned(project.base, text, pair)


def _as_it_was(project: Project, entry: Entry) -> tuple[Entry, TextPair, AlignedPair, Terms | None]:
    """An entry's links and learned terms come back too, unless another base cuts other words."""
    text = TextPair(entry.source, (entry.target,))
    pair, kept = as_words(project.base, text, entry.weight), details(entry)["kept"]
    if kept["words"] != digest_of(pair.source, pair.target):
        return with_details(entry, given=None), text, pair, None
    links = tuple(tuple(map(tuple, one)) for one in kept["links"])
    terms = {tuple(source): tuple(target) for source, target in kept["terms"]}
    return entry, text, AlignedPair(pair.source, pair.target, links, pair.tree, pair.weight), terms
