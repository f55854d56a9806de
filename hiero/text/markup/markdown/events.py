"""The parser's events, with their places counted in characters."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import pyromark
from pyromark import Options

from hiero.edits import character_offsets

_OPTIONS = (
    Options.ENABLE_TABLES
    | Options.ENABLE_FOOTNOTES
    | Options.ENABLE_STRIKETHROUGH
    | Options.ENABLE_TASKLISTS
    | Options.ENABLE_HEADING_ATTRIBUTES
    | Options.ENABLE_MATH
    | Options.ENABLE_GFM
)
STYLES = ("Emphasis", "Strong", "Strikethrough")
LINKS = ("Link", "Image")


class Event(NamedTuple):
    name: str
    """The name of a leaf, such as `Text`, or of the element that starts or ends."""
    step: int
    """1 at an element's start, -1 at its end, and 0 for a leaf."""
    value: Any
    """A leaf's text, or an element's attributes."""
    start: int
    end: int


def events(text: str) -> Iterator[Event]:
    """Both events of an element have the span of all of it.

    A full reference link counts even if its label is not defined, since the text may be one
    section of a document.
    """
    offset = character_offsets(text)
    for event, place in pyromark.events_with_range(
        text,
        options=_OPTIONS,
        broken_link_callback=lambda link: ("", "") if link["link_type"] == "Reference" else None,
    ):
        name, value = _unpacked(event)
        step = (name == "Start") - (name == "End")
        if step:
            name, value = _unpacked(value)
        yield Event(name, step, value, offset(place["start"]), offset(place["end"]))


def _unpacked(event: Any) -> tuple[str, Any]:
    return (event, None) if isinstance(event, str) else next(iter(event.items()))
