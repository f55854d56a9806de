"""Writing a suggestion's confidence into an XLIFF file, in the place that its dialect has.

Both versions get a `note`, which editors show. `match-quality` and Trados's `percent` would be
taken for the likeness of a stored translation, by which tools confirm and price a segment.
"""

from collections.abc import Iterator, Mapping, Sequence
from xml.sax.saxutils import escape

from hiero.documents.drafts import NOTE_START
from hiero.documents.xml.elements import Element, text_in
from hiero.documents.xml.markup import Edit, Markup, closing, opening, with_attributes

_NOTE_1 = {"from": "hiero", "annotates": "target"}
_NOTE_2 = {"category": "hiero", "appliesTo": "target"}
_TRADOS_VALUE = {"key": "hiero"}


def note_1(markup: Markup, unit: Element, text: str) -> Edit:
    """The note of a `trans-unit`. It comes last, since some tools read only the first note."""
    names = ("source", "seg-source", "target", "note")
    last = [one for one in unit.elements if one.name in names][-1]
    note = _element(markup, last, b"note", _NOTE_1, text)
    return _replacing(markup, unit.children("note"), NOTE_START, note) or _after(markup, last, note)


def notes_2(markup: Markup, unit: Element, texts: Mapping[Element, str]) -> Iterator[Edit]:
    """The notes of a `unit`, given a text for some segments. Of several, each note names one."""
    segments, block = unit.children("segment"), unit.child("notes")
    present = block.children("note") if block else []
    added = []
    for number, segment in enumerate(segments, 1):
        if segment in texts:
            label = f"Segment {number}, " if len(segments) > 1 else ""
            note = _element(markup, segment, b"note", _NOTE_2, label + texts[segment])
            if edit := _replacing(markup, present, label + NOTE_START, note):
                yield edit
            else:
                added.append(note)
    if present:
        yield from (_after(markup, present[-1], note) for note in added)
    elif added:
        tag = markup.sibling_tag(segments[0], b"notes")
        whole = tag + b"".join(added) + closing(tag)
        if block:
            yield block.start, markup.end(block), whole
            return
        # The schema wants notes after any module's elements, and before these.
        names = ("originalData", "segment", "ignorable")
        first = next(one for one in unit.elements if one.name in names)
        yield first.start, first.start, whole + markup.indent(first)


def trados_record(
    markup: Markup, record: Element, attributes: dict[str, str], text: str
) -> Iterator[Edit]:
    """Sets the attributes of an `sdl:seg`, and puts the note among its named values."""
    value = _element(markup, record, b"value", _TRADOS_VALUE, text)
    start, end, tag = markup.retagged(record, attributes)
    if tag.endswith(b"/>"):
        yield start, end, opening(tag) + value + closing(tag)
        return
    yield start, end, tag
    last = record.closing, record.closing, value
    yield _replacing(markup, record.children("value"), NOTE_START, value) or last


def without_notes(markup: Markup, unit: Element, reviewed: Sequence[Element]) -> Iterator[Edit]:
    """Removes the notes about some of a unit's segments, and a `notes` that has no others."""
    block, segments = unit.child("notes"), unit.children("segment")
    starts = tuple(
        (f"Segment {segments.index(one) + 1}, " if len(segments) > 1 else "") + NOTE_START
        for one in reviewed
    )
    present = (block or unit).children("note")
    ours = [note for note in present if _text(note).startswith(starts)]
    return map(markup.removal, [block] if block and ours and ours == present else ours)


def note_texts(unit: Element) -> list[str]:
    return [_text(one) for one in unit.descendants() if one.name == "note"]


def _text(note: Element) -> str:
    return text_in(note).strip()


def _element(
    markup: Markup, relative: Element, name: bytes, attributes: dict[str, str], text: str
) -> bytes:
    """An element of text, in the namespace of `relative`."""
    tag = with_attributes(markup.sibling_tag(relative, name), attributes)
    return tag + escape(text).encode() + closing(tag)


def _replacing(markup: Markup, notes: Sequence[Element], start: str, new: bytes) -> Edit | None:
    """The edit that replaces the note of an earlier run, if one of `notes` begins with `start`."""
    for note in notes:
        if _text(note).startswith(start):
            return note.start, markup.end(note), new
    return None


def _after(markup: Markup, element: Element, new: bytes) -> Edit:
    return markup.end(element), markup.end(element), markup.indent(element) + new
