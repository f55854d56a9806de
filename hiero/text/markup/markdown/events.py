"""The parser's events, with their places counted in characters."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import pyromark
from pyromark import Options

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
    offset = _character_offsets(text)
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


def _character_offsets(text: str) -> Callable[[int], int]:
    """A function from offsets in the text's UTF-8 to offsets in the text."""
    if text.isascii():
        return int
    ends, extra = array("q", [0]), array("q", [0])
    for found in re.finditer(r"[^\0-\x7f]", text):
        extra.append(extra[-1] + len(found[0].encode()) - 1)
        ends.append(found.end() + extra[-1])
    return lambda at: at - extra[bisect_right(ends, at) - 1]
