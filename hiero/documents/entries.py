"""An entry of a catalogue, as it is the same in every format."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

EntryState = Literal["empty", "draft", "done"]
"""Whether it has no translation, one that is marked for review, or one that a person stands by."""


class Form(NamedTuple):
    """One text of an entry. A plural entry has one for each category of the target language."""

    source: str
    target: str = ""
    plural: str | None = None


@dataclass(frozen=True, slots=True)
class Entry:
    forms: tuple[Form, ...]
    state: EntryState
    line: int
    context: str | None = None
    comments: tuple[str, ...] = ()
    """What the file says of it, hiero's own note too."""
    formats: tuple[str, ...] = ()
    """The syntax of its placeholders, as gettext's flags name it. Two names are hiero's own: `app`
    for the usual placeholders of any app, and `codes` for tags that stand for inline codes."""
    is_stale: bool = False
    """Whether it is a machine's draft for a source that has changed since."""


class Decision(NamedTuple):
    """What to write into an entry."""

    texts: list[str]
    """One for each form."""
    note: str | None
    """The note for a reviewer, or None if the texts are a reviewer's own."""
