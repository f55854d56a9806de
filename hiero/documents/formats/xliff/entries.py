"""An XLIFF unit's segments as entries, with tags for their inline codes."""

from collections.abc import Mapping

from hiero.documents.entries import Entry, EntryState, Form
from hiero.documents.formats.xliff.notes import note_texts
from hiero.documents.formats.xliff.states import State
from hiero.documents.formats.xliff.units import Segment, Unit, marked_segments
from hiero.documents.xml.codes import Piece, plain_text, split_codes
from hiero.documents.xml.elements import Element
from hiero.documents.xml.segments import segment_text, text_like, with_text_protected


def source_pieces(unit: Unit) -> dict[Element, list[Piece]]:
    """The pieces of each source. A span that protects its text may begin in an earlier one."""
    ignorable = (one.child("source") for one in unit.element.children("ignorable"))
    sources = (*(segment.source for segment in unit.segments), *filter(None, ignorable))
    markers: dict[object, bool] = {}
    return {
        one: with_text_protected(split_codes(one, unit.original_data, annotations=True), markers)
        for one in sorted(sources, key=lambda one: one.start)
    }


def described(unit: Unit, segments: list[Segment], sources: Mapping[Element, list[Piece]]) -> Entry:
    """The entry of the segments that share a state. If partly translated, it is left alone."""
    is_segmented = bool(marked_segments(unit.element.child("target")))
    # If a segmented target lacks a sentence, the translator merged it into another.
    is_empty = all(_needs_translation(one) and (one.target or not is_segmented) for one in segments)
    first = segments[0]
    is_draft = first.state < State.CONFIRMED and not _is_locked(first)
    is_whole = all(one.target for one in segments)
    state: EntryState = "empty" if is_empty else "draft" if is_draft and is_whole else "done"
    forms = []
    for one in segments:
        source = sources[one.source]
        own = one.target if not is_empty else None
        target = split_codes(own, unit.original_data, annotations=True) if own else []
        forms.append(Form(segment_text(source), text_like(target, source)))
    comments = tuple(note_texts(unit.element))
    return Entry(tuple(forms), state, first.holder.line, unit.context, comments, ("codes",))


def _is_locked(segment: Segment) -> bool:
    return segment.state is State.FINAL or segment.holder.attributes.get("locked") == "true"


def _needs_translation(segment: Segment) -> bool:
    """Whether an unlocked target is missing, empty, or a copy of the source called untranslated."""
    if _is_locked(segment):
        return False
    if segment.target is None:
        return True
    source, target = (plain_text(split_codes(one, {})) for one in (segment.source, segment.target))
    if not source.strip():
        return not segment.target.content
    return not target.strip() or (segment.state is State.UNTRANSLATED and target == source)
