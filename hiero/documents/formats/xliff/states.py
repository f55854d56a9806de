"""Whether a person stands behind an XLIFF target."""

import re
from enum import IntEnum

from hiero.documents.xml.elements import Element


class State(IntEnum):
    UNTRANSLATED = 0
    """Any target is at most a copy of the source, or a suggestion."""
    UNCONFIRMED = 1
    CONFIRMED = 2
    FINAL = 3


_STATES = {
    **dict.fromkeys(("new", "needs-translation", "needs-l10n", "initial"), State.UNTRANSLATED),
    "translated": State.CONFIRMED,
    **dict.fromkeys(("reviewed", "signed-off", "final"), State.FINAL),
}
_DOUBTFUL_STATE = re.compile(r"(?i)needs|fuzzy|draft|machine|\bmt\b|reject|suggest|untranslated")
_SUGGESTIONS = ("fuzzy-match", "mt-suggestion", "tm-suggestion", "leveraged-mt")
_TRADOS_STATES = {
    "": State.UNTRANSLATED,
    "Unspecified": State.UNTRANSLATED,
    "Translated": State.CONFIRMED,
    "ApprovedTranslation": State.FINAL,
    "ApprovedSignOff": State.FINAL,
}
_MEMOQ_DRAFTS = (
    "NotStarted",
    "PreTranslated",
    "MachineTranslated",
    "AssembledFromFragments",
    "PartiallyEdited",
    "Rejected",
)


def segment_state(segment: Element) -> State:
    """XLIFF 2. By the standard no state means `initial`, but the many tools that keep no states
    write none for finished translations."""
    state = _named(segment.attributes.get("state", ""))
    return State.CONFIRMED if state is None else state


def unit_state(unit: Element, target: Element | None) -> State:
    """XLIFF 1. A qualifier says where a target came from, and editors leave it there when a person
    confirms the target, so it decides only where no state does."""
    marks = target.attributes if target else {}
    state = _named(marks.get("state", ""))
    qualifier, approved = marks.get("state-qualifier", ""), unit.attributes.get("approved")
    if state is State.UNTRANSLATED:
        return state
    if approved == "yes":
        return State.FINAL
    is_draft = (
        unit.attributes.get("status") in _MEMOQ_DRAFTS
        or unit.attributes.get("m:confirmed") == "0"  # Phrase
    )
    if is_draft or (qualifier.startswith("rejected") and state is not State.FINAL):
        return State.UNCONFIRMED
    if state is not None:
        return state
    return State.UNCONFIRMED if qualifier in _SUGGESTIONS or approved == "no" else State.CONFIRMED


def trados_state(definition: Element) -> State:
    return _TRADOS_STATES.get(definition.attributes.get("conf", ""), State.UNCONFIRMED)


def _named(name: str) -> State | None:
    """None for no state, and for a tool's own that casts no doubt."""
    return _STATES.get(name, State.UNCONFIRMED if _DOUBTFUL_STATE.search(name) else None)
