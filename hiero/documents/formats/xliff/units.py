"""The translatable segments of an XLIFF file, alike for versions 1 and 2."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from hiero.corpus.lines import is_blank
from hiero.documents.formats.xliff.states import State, segment_state, trados_state, unit_state
from hiero.documents.xml.codes import native_markup, plain_text, split_codes
from hiero.documents.xml.elements import Element, read_elements

UNITS = ("trans-unit", "unit")
UNDETERMINED = "und"
"""The BCP 47 code for an unknown language."""


@dataclass(frozen=True)
class Segment:
    source: Element
    target: Element | None
    state: State
    holder: Element
    """The element that governs its state: a `segment`, a `trans-unit`, or Trados's `sdl:seg`."""


@dataclass(frozen=True)
class Unit:
    """A `trans-unit` of XLIFF 1 or a `unit` of XLIFF 2, with its (source, target) languages."""

    element: Element
    languages: tuple[str | None, str | None]
    segments: list[Segment]
    original_data: dict[str, str]
    """The original markup that XLIFF 2's inline codes refer to, by id."""

    @property
    def context(self) -> str | None:
        """The `msgctxt` of a unit that was made from a catalogue, or else the key of its string."""
        groups = self.element.children("context-group")
        for one in (context for group in groups for context in group.children("context")):
            if one.attributes.get("context-type") == "x-gettext-msgctxt":
                return plain_text(split_codes(one, {}))
        return self.element.attributes.get("resname") or self.element.attributes.get("name")


def read_units(chunks: Iterable[str], path: Path) -> Iterator[Unit]:
    for element in read_elements(chunks, path, "xliff", UNITS):
        if element.name not in UNITS or element.inherited("translate") == "no":
            continue
        if element.attributes.get("restype") == "x-gettext-domain-header":
            continue
        data = {
            item.attributes.get("id", ""): native_markup(item)
            for block in element.children("originalData")
            for item in block.children("data")
        }
        segments = _segments_2(element) if element.name == "unit" else _segments_1(element)
        languages = (
            _language(element, "source-language", "srcLang"),
            _language(element, "target-language", "trgLang"),
        )
        yield Unit(element, languages, list(segments), data)


def marked_segments(parent: Element | None) -> dict[str, Element]:
    """The `mrk` elements with which XLIFF 1 splits a `seg-source` or a target, by their `mid`."""
    return {
        item.attributes.get("mid", ""): item
        for item in (parent.descendants() if parent else ())
        if item.name == "mrk" and item.attributes.get("mtype") == "seg"
    }


def _language(unit: Element, *attributes: str) -> str | None:
    code = next(filter(None, map(unit.inherited, attributes)), None)
    return None if code == UNDETERMINED else code


def _segments_2(unit: Element) -> Iterator[Segment]:
    for segment in unit.children("segment"):
        if source := segment.child("source"):
            yield Segment(source, segment.child("target"), segment_state(segment), segment)


def _segments_1(unit: Element) -> Iterator[Segment]:
    source, target = unit.child("source"), unit.child("target")
    state = unit_state(unit, target)
    sources, targets = marked_segments(unit.child("seg-source")), marked_segments(target)
    is_whole = target and not targets and not is_blank(plain_text(split_codes(target, {})))
    if is_whole or not sources:
        if source:
            yield Segment(source, target, state, unit)
        return
    records = {
        record.attributes.get("id", "").replace(" ", "_x0020_"): record
        for block in unit.children("seg-defs")
        for record in block.children("seg")
    }
    for number, sentence in sources.items():
        if record := records.get(number):
            yield Segment(sentence, targets.get(number), trados_state(record), record)
        else:
            yield Segment(sentence, targets.get(number), state, unit)
