"""Filling the empty targets of an XLIFF file, as a machine's suggestions."""

from collections.abc import Iterator
from typing import NamedTuple
from xml.sax.saxutils import escape

from hiero.documents.document import UnsuitedError
from hiero.documents.drafts import Draft, review_note
from hiero.documents.filling import Filling, line_end
from hiero.documents.formats.xliff import notes
from hiero.documents.formats.xliff.states import State
from hiero.documents.formats.xliff.units import (
    UNDETERMINED,
    Segment,
    Unit,
    marked_segments,
    read_units,
)
from hiero.documents.xml.codes import Piece, plain_text, split_codes
from hiero.documents.xml.elements import LEADING_SPACE, NOT_XML, Element
from hiero.documents.xml.markup import Edit, Markup, closing, opening, with_attributes
from hiero.documents.xml.segments import PROTECTED_TEXT, translate_pieces
from hiero.edits import spliced

_SUGGESTED_1 = {"state": "needs-review-translation", "state-qualifier": "mt-suggestion"}
_SUGGESTED_2 = {"state": "initial", "subState": "hiero:mt-suggestion"}
_SUGGESTED_TRADOS = {"conf": "Draft", "origin": "mt"}


def fill_xliff(text: str, filling: Filling) -> str:
    """In XLIFF 1 each `file` element has its own languages. Unsuited ones are left unchanged."""
    body = text.lstrip(LEADING_SPACE)
    writer = _Writer(Markup(body.encode()), filling, line_end(text))
    edits: list[Edit] = []
    unsuited: dict[str, None] = {}
    has_suited = False
    for unit in read_units([body], filling.path):
        try:
            filling.check_languages(*unit.languages)
        except UnsuitedError as error:
            unsuited[str(error)] = None
            continue
        has_suited = True
        is_first = not edits
        edits += writer.edits(unit)
        if is_first and edits and unit.element.name == "unit" and not unit.languages[1]:
            # XLIFF 2 allows no target unless the root has `trgLang`.
            language = filling.languages[1].replace("_", "-") if filling.languages else UNDETERMINED
            *_, root = unit.element.lineage()
            edits.append(writer.markup.retagged(root, {"trgLang": language}))
    if unsuited and not has_suited:
        raise UnsuitedError(next(iter(unsuited)))
    filling.notes += (f"{cause}; that part is left as it is" for cause in unsuited)
    return text.removesuffix(body) + spliced(writer.markup.data, edits).decode()


class _Suggestion(NamedTuple):
    segment: Segment
    content: bytes
    """The content of its new target."""
    drafts: list[Draft]
    """The translations that were asked for to make `content`."""


class _Writer:
    """Makes the edits, as byte ranges of the file and their replacements, that add targets."""

    def __init__(self, markup: Markup, filling: Filling, newline: str) -> None:
        self.markup, self._filling = markup, filling
        self._escapes = {"\r": "&#13;", "\n": newline}

    def edits(self, unit: Unit) -> Iterator[Edit]:
        """The edits that fill a unit's empty segments.

        In XLIFF 1 a unit's sentences share one state, so a partly translated unit is left alone,
        unless Trados keeps a state for each sentence.
        """
        segments = [segment for segment in unit.segments if segment.source.content]
        is_segmented = bool(marked_segments(unit.element.child("target")))
        # If a segmented target lacks a sentence, the translator merged it into another.
        empty = [
            one for one in segments if _needs_translation(one) and (one.target or not is_segmented)
        ]
        if len(empty) < len(segments):
            empty = [segment for segment in empty if segment.holder is not unit.element]
        self._filling.kept += len(segments) - len(empty)
        suggestions = [self._suggestion(segment, unit) for segment in empty]
        filled = self._admitted(suggestions)
        if not filled:
            return
        attributes = (
            _SUGGESTED_1 if any(one.segment.holder is unit.element for one in filled) else {}
        )
        if attributes and unit.element.attributes.get("approved") == "yes":
            yield self.markup.retagged(unit.element, {"approved": "no"})
        if empty[0].source.name == "mrk":
            yield from self._sentences(unit, empty, filled, attributes)
        else:
            for segment, content, _ in filled:
                after = segment.holder.child("seg-source") or segment.source
                yield self._target(after, segment.target, attributes, content)
        yield from self._states_and_notes(unit, _drafts_by_holder(filled))

    def _admitted(self, suggestions: list[_Suggestion]) -> list[_Suggestion]:
        """Those that are confident enough. Sentences that share a state are decided together."""
        drafts = _drafts_by_holder(suggestions)
        return [one for one in suggestions if self._filling.admits(drafts[one.segment.holder])]

    def _states_and_notes(self, unit: Unit, drafts: dict[Element, list[Draft]]) -> Iterator[Edit]:
        texts = {holder: review_note(its_drafts) for holder, its_drafts in drafts.items()}
        if unit.element.name == "unit":
            yield from notes.notes_2(self.markup, unit.element, texts)
            yield from (self.markup.retagged(segment, _SUGGESTED_2) for segment in texts)
            return
        for holder, text in texts.items():
            if holder is unit.element:
                yield notes.note_1(self.markup, holder, text)
            else:
                yield from notes.trados_record(self.markup, holder, _SUGGESTED_TRADOS, text)

    def _sentences(
        self,
        unit: Unit,
        empty: list[Segment],
        filled: list[_Suggestion],
        attributes: dict[str, str],
    ) -> Iterator[Edit]:
        """Fills a segmented XLIFF 1 unit. A target without `mrk`s copies the `seg-source`'s."""
        sources, target = unit.element.children("seg-source")[0], unit.element.child("target")
        if target and marked_segments(target):
            yield self.markup.retagged(target, attributes)
            for segment, content, _ in filled:
                yield self._target(segment.source, segment.target, {}, content)
            return
        start, end = self.markup.content_span(sources)
        # A withheld sentence gets an empty `mrk`, and not a copy of its source.
        contents = {one.source: b"" for one in empty}
        contents |= {one.segment.source: one.content for one in filled}
        edits = (self._target(source, source, {}, content) for source, content in contents.items())
        shifted = ((first - start, last - start, new) for first, last, new in edits)
        yield self._target(
            sources, target, attributes, spliced(self.markup.data[start:end], shifted)
        )

    def _target(
        self, after: Element, target: Element | None, attributes: dict[str, str], content: bytes
    ) -> Edit:
        """Writes `content` into `target`, or into a new one that comes `after` an element."""
        markup = self.markup
        tag = (
            markup.start_tag(target)
            if target
            else markup.sibling_tag(after, b"target", keeps_space=True)
        )
        whole = opening(with_attributes(tag, attributes)) + content + closing(tag)
        if target:
            return target.start, markup.end(target), whole
        return markup.end(after), markup.end(after), markup.indent(after) + whole

    def _suggestion(self, segment: Segment, unit: Unit) -> _Suggestion:
        drafts: list[Draft] = []

        def translate(text: str) -> str:
            drafts.append(self._filling.translate_message(text, unit.context))
            return drafts[-1].text

        source = split_codes(segment.source, unit.original_data, annotations=True)
        content = b"".join(map(self._spelled, translate_pieces(source, translate)))
        return _Suggestion(segment, content, drafts)

    def _spelled(self, piece: Piece) -> bytes:
        if isinstance(piece, str):
            return escape(NOT_XML.sub(" ", piece), self._escapes).encode()
        if piece.element.name == PROTECTED_TEXT:
            return self._spelled(str(piece.element.content[0]))
        if not piece.encloses:
            return self.markup.whole(piece.element)
        tag = self.markup.start_tag(piece.element)
        return opening(tag) if piece.role == "open" else closing(tag)


def _drafts_by_holder(suggestions: list[_Suggestion]) -> dict[Element, list[Draft]]:
    drafts: dict[Element, list[Draft]] = {}
    for one in suggestions:
        drafts.setdefault(one.segment.holder, []).extend(one.drafts)
    return drafts


def _needs_translation(segment: Segment) -> bool:
    """Whether an unlocked target is missing, empty, or a copy of the source called untranslated."""
    if segment.state is State.FINAL or segment.holder.attributes.get("locked") == "true":
        return False
    if segment.target is None:
        return True
    source, target = (plain_text(split_codes(one, {})) for one in (segment.source, segment.target))
    if not source.strip():
        return not segment.target.content
    return not target.strip() or (segment.state is State.UNTRANSLATED and target == source)
