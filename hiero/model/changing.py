"""One numbered change to a model, which records each entry that it adds or takes out."""

import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from hiero.corpus.inputs import TextPair
from hiero.model.project import Project
from hiero.store.project.history import Action, Entry, Kind, LoggedChange, Mark, digest_of


class Change:
    def __init__(self, project: Project, name: str) -> None:
        self.project, self.name = project, name
        self._history = project.store.history
        last = self._history.last_change()
        self.number = last.number + 1 if last else 1
        # A clock that is set back must not let an older lesson outrank a newer one.
        self.time = max(int(time.time()), last.time if last else 0)
        self.added = self.removed = 0
        self._last_id = self._history.last_id()
        self._lm_covers = self._history.mark(Mark.LM_COVERS)

    def new_entry(self, kind: Kind, text: TextPair, weight: int = 1) -> Entry:
        """An entry of this change's set, which is not yet in the model or in its history."""
        self._last_id += 1
        date = self.time if text.date is None else min(text.date, self.time)
        texts = text.source, text.targets[0], text.context or ""
        digest = pair_digest(kind, text, weight)
        entry = Entry(self._last_id, kind, self.name, *texts, date, weight, digest)
        return with_details(entry, given=text.alignments)

    def note_added(self, entry: Entry) -> None:
        if details(entry).get("in_lm"):
            self._history.set_mark(Mark.LM_STALE, self.number)
        self._step(with_details(entry, kept=None, in_lm=None)._replace(since=self.number), 1)
        self.added += 1

    def note_removed(self, entry: Entry, *, was_counted: bool = False) -> None:
        """A counted pair that no change added, as one from training, is in the language models."""
        if in_lm := was_counted and entry.since <= self._lm_covers:
            self._history.set_mark(Mark.LM_STALE, self.number)
        self._step(with_details(entry, in_lm=in_lm)._replace(since=0, corpus_row=None), -1)
        self.removed += 1

    def unrecorded(self, kind: Kind, text: TextPair, weight: int = 1) -> Entry:
        """An entry for something that the model has held since before its history began."""
        return self.new_entry(kind, text, weight)._replace(name="", date=0)

    def _step(self, entry: Entry, sign: int) -> None:
        self._history.save(entry)
        self._history.add_step(self.number, self.added + self.removed, entry.id, sign)


@contextmanager
def changing(
    project: Project, action: Action, name: str = "", reverts: int | None = None
) -> Iterator[Change]:
    """Makes one transaction. A change that adds and removes nothing leaves no trace."""
    store = project.store
    with project.writing():
        yield (change := Change(project, name))
        if change.added or change.removed:
            counts = change.added, change.removed
            store.history.add_change(
                LoggedChange(change.number, change.time, action, name, *counts, reverts)
            )
            store.state_row.add()


def pair_digest(kind: Kind, text: TextPair, weight: int) -> int:
    """Two pairs of a set are the same if this is."""
    texts = text.source, text.targets[0], text.context or "", text.alignments
    return digest_of(kind, *texts, text.date, weight)


def details(entry: Entry) -> dict[str, Any]:
    found: dict[str, Any] = json.loads(entry.details or "{}")
    return found


def with_details(entry: Entry, **changed: object) -> Entry:
    """An empty value removes its detail."""
    kept = {name: value for name, value in (details(entry) | changed).items() if value}
    return entry._replace(details=json.dumps(kept, separators=(",", ":")) if kept else "")
