"""Deciding from its attributes whether a person has confirmed an XLIFF target."""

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
    """The state of an XLIFF 2 segment.

    By the standard a missing state means `initial`. It counts as confirmed here, since many tools
    write no state even for finished translations.
    """
    state = _named(segment.attributes.get("state", ""))
    return State.CONFIRMED if state is None else state


def unit_state(unit: Element, target: Element | None) -> State:
    """The state of an XLIFF 1 unit.

    `state-qualifier` says where a target came from, and editors keep it when a person confirms the
    target. So a qualifier that names a suggestion decides only if there is no `state`.
    """
    attributes = target.attributes if target else {}
    state = _named(attributes.get("state", ""))
    qualifier, approved = attributes.get("state-qualifier", ""), unit.attributes.get("approved")
    if state is State.UNTRANSLATED:
        return state
    if approved == "yes":
        return State.FINAL
    is_draft = (
        unit.attributes.get("status") in _MEMOQ_DRAFTS
        or unit.attributes.get("m:confirmed") == "0"  # The Phrase tool's attribute.
    )
    if is_draft or (qualifier.startswith("rejected") and state is not State.FINAL):
        return State.UNCONFIRMED
    if state is not None:
        return state
    return State.UNCONFIRMED if qualifier in _SUGGESTIONS or approved == "no" else State.CONFIRMED


def trados_state(definition: Element) -> State:
    return _TRADOS_STATES.get(definition.attributes.get("conf", ""), State.UNCONFIRMED)


def _named(name: str) -> State | None:
    """The state that a name means. None if it is empty, or is a tool's own and implies no doubt."""
    return _STATES.get(name, State.UNCONFIRMED if _DOUBTFUL_STATE.search(name) else None)
