"""What a format is given, and the tools that it has, to fill in a file's translations."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import cast

from hiero.corpus.languages import pair_distance
from hiero.documents.checking import breaks_placeholders
from hiero.documents.directives import (
    are_scanned,
    is_checked,
    masked_directives,
    with_own_directives,
)
from hiero.documents.document import UnsuitedError
from hiero.documents.drafts import Draft, doubts_of, least_confidence, review_note
from hiero.documents.entries import Decision, Entry, Form
from hiero.errors import InputError
from hiero.settings import PluralCategory
from hiero.text.markup.inert import without_added_controls
from hiero.translation.request import Request


@dataclass(frozen=True)
class Existing:
    """The output that a file in the source language is merged into, and the record beside it."""

    name: str
    data: bytes
    record: bytes | None


@dataclass(frozen=True)
class Policy:
    """Which entries are written, and with what."""

    min_confidence: float = 0.0
    """An entry, paragraph or cue whose confidence is below this is left as it is."""
    replaces_drafts: bool = False
    """Whether entries that are marked for review are translated anew."""
    fills: bool = True
    """Whether a machine's translations are added at all."""
    reviewed: Mapping[int, Sequence[str]] = field(default_factory=dict)
    """A reviewer's texts for some entries, by their numbers in the file."""


@dataclass
class Counts:
    """What became of a file's entries, cues or sections."""

    filled: int = 0
    recalled: int = 0
    """How many of the filled ones the model had stored."""
    kept: int = 0
    """How many had a translation already, or may not be changed."""
    unreviewed: int = 0
    """How many of the kept ones still wait for a review."""
    withheld: int = 0
    """How many were left as they were, because their confidence was below the minimum."""


@dataclass
class Filling:
    """The state of filling one file: what translates its texts, and what has been done so far."""

    name: str
    """The file's path, or the name that it was uploaded with."""
    translate: Callable[[Request], Draft]
    languages: tuple[str, str] | None
    """The model's source and target language. None for a model of tokenised text."""
    given_encoding: str | None
    """The value of `--encoding`."""
    is_named: bool
    """False for a file that was found in a folder."""
    policy: Policy
    existing: Existing | None = None
    encoding: str = "UTF-8"
    """The encoding in which `text_filler` read the file, and will write it."""
    counts: Counts = field(default_factory=Counts)
    entries: list[Entry] = field(default_factory=list)
    """All that `decide` has been asked about."""
    record: bytes | None = None
    """For a format that has no marks for review, what to keep beside the output instead."""
    notes: list[str] = field(default_factory=list)
    """Warnings for the user."""

    @property
    def path(self) -> Path:
        return Path(self.name)

    def decide(self, entry: Entry, draft: Callable[[Form], Draft] | None = None) -> Decision | None:
        """What to write into the file's next entry, if anything. `draft` translates a form."""
        reviewed = self.policy.reviewed.get(len(self.entries))
        self.entries.append(entry)
        if reviewed is not None:
            return Decision(self._checked(entry, reviewed), None)
        is_due = entry.is_stale or (entry.state == "draft" and self.policy.replaces_drafts)
        if not (self.policy.fills and (entry.state == "empty" or is_due)):
            self.counts.kept += entry.state != "empty"
            self.counts.unreviewed += entry.state == "draft"
            return None
        drafts = [draft(form) if draft else self._draft(entry, form) for form in entry.forms]
        forms = zip(entry.forms, drafts, strict=True)
        if not draft and any(self._is_harmful(entry, form, one.text) for form, one in forms):
            self.notes.append(
                f"{self.path}:{entry.line}: not filled, since the draft has other placeholders"
            )
            return None
        if not self.admits(drafts):
            return None
        return Decision([one.text for one in drafts], review_note(drafts))

    def translate_message(
        self, source: str, context: str | None = None, plural: str | None = None
    ) -> Draft:
        """Translates plain text, and keeps its leading and trailing white space."""
        if self.languages is None and "\n" in source:  # Tokenised text is a sentence a line.
            lines = [self.translate_message(line, context, plural) for line in source.split("\n")]
            text = "\n".join(line.text for line in lines)
            return Draft(text, least_confidence(lines), doubts_of(lines))
        words = source.strip()
        if not words:
            return Draft(source)
        before, _, after = source.partition(words)
        category = cast(PluralCategory | None, plural)
        draft = self.translate(Request(words, format="text", context=context, plural=category))
        text = without_added_controls(draft.text, words).strip()
        return replace(draft, text=before + (text or words) + after)

    def admits(self, drafts: Iterable[Draft]) -> bool:
        """Whether to fill an entry with its drafts, of which the least confident decides.

        Counts the entry as filled or as withheld.
        """
        confidence = least_confidence(drafts)
        is_admitted = confidence >= self.policy.min_confidence
        self.counts.filled += is_admitted
        self.counts.recalled += confidence == 1
        self.counts.withheld += not is_admitted
        return is_admitted

    def needs_raw_model(self) -> UnsuitedError:
        return UnsuitedError(f"{self.path}: needs a model of raw text, which --source-lang trains")

    def check_languages(self, source: str | None, target: str | None) -> None:
        """Raises `UnsuitedError` unless the model fits the languages that the file declares."""
        if self.languages is None:
            return
        forward, backward = (
            pair_distance(sides, (source, target), strict=not self.is_named)
            for sides in (self.languages, self.languages[::-1])
        )
        if forward is None or (backward is not None and backward < forward):
            found = " to ".join(filter(None, (source, target)))
            wanted = " to ".join(self.languages)
            raise UnsuitedError(f"{self.path}: is for {found}, but the model translates {wanted}")

    def _draft(self, entry: Entry, form: Form) -> Draft:
        """Directives that the translator does not know, or has broken, are hidden from it."""
        sources, formats = [one.source for one in entry.forms], entry.formats
        draft = self.translate_message(form.source, entry.context, form.plural)
        draft = replace(draft, text=with_own_directives(draft.text, sources, formats))
        is_sound = draft.confidence == 1 or are_scanned(formats)
        if is_sound and not self._is_harmful(entry, form, draft.text):
            return draft
        masked, unmask = masked_directives(form.source, formats)
        draft = self.translate_message(masked, entry.context, form.plural)
        return replace(draft, text=with_own_directives(unmask(draft.text), sources, formats))

    def _is_harmful(self, entry: Entry, form: Form, text: str) -> bool:
        """Without a format flag, a catalogue's `%` and braces may be mere text."""
        return (
            bool(entry.formats) and text != form.source and breaks_placeholders(entry, form, text)
        )

    def _checked(self, entry: Entry, texts: Sequence[str]) -> list[str]:
        if len(texts) != len(entry.forms) or not all(map(str.strip, texts)):
            raise InputError(f"{self.path}:{entry.line}: needs {len(entry.forms)} translation(s)")
        for form, text in zip(entry.forms, texts, strict=True):
            if is_checked(entry.formats) and self._is_harmful(entry, form, text):
                raise InputError(f"{self.path}:{entry.line}: the correction breaks a placeholder")
        return [
            _with_edges_of(form.source, without_added_controls(text, form.source))
            for form, text in zip(entry.forms, texts, strict=True)
        ]


def _with_edges_of(source: str, text: str) -> str:
    """gettext requires a translation to begin and end with a line break if its source does."""
    core = source.strip("\n")
    before, _, after = source.partition(core) if core else ("", "", "")
    return before + text.strip("\n") + after


Filler = Callable[[bytes, Filling], bytes]
"""Returns a file's bytes with its missing translations filled in.

It runs at least twice on a file, first only to collect its requests, so it may change nothing but
the `Filling`.
"""
