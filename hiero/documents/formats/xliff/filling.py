"""Filling the empty targets of an XLIFF file, as a machine's suggestions."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple
from xml.sax.saxutils import escape

from hiero.corpus.languages import base_language
from hiero.documents.document import UnsuitedError
from hiero.documents.drafts import Draft, doubts_of, least_confidence
from hiero.documents.entries import Form
from hiero.documents.filling import Filling
from hiero.documents.formats.xliff import notes
from hiero.documents.formats.xliff.entries import described, source_pieces
from hiero.documents.formats.xliff.units import (
    UNDETERMINED,
    Segment,
    Unit,
    marked_segments,
    read_units,
)
from hiero.documents.text_files import line_end
from hiero.documents.xml.codes import Piece
from hiero.documents.xml.elements import LEADING_SPACE, NOT_XML, Element
from hiero.documents.xml.markup import Edit, Markup, closing, opening, with_attributes
from hiero.documents.xml.segments import PROTECTED_TEXT, translate_pieces
from hiero.edits import spliced
from hiero.errors import InputError

_Attributes = Mapping[str, str | None]

_SUGGESTED_1 = {"state": "needs-review-translation", "state-qualifier": "mt-suggestion"}
_SUGGESTED_2 = {"state": "initial", "subState": "hiero:mt-suggestion"}
_REVIEWED_1: _Attributes = {"state": "translated", "state-qualifier": None}
_REVIEWED_2: _Attributes = {"state": "translated", "subState": None}
_REVIEWED_TRADOS = {"conf": "Translated"}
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
    note: str | None
    """None if the content is a reviewer's own."""


class _Writer:
    """Makes the edits, as byte ranges of the file and their replacements, that add targets."""

    def __init__(self, markup: Markup, filling: Filling, newline: str) -> None:
        self.markup, self._filling = markup, filling
        self._escapes = {"\r": "&#13;", "\n": newline}

    def edits(self, unit: Unit) -> Iterator[Edit]:
        """The edits that fill a unit's segments.

        In XLIFF 1 a unit's sentences share one state, so they are one entry.
        """
        sources = source_pieces(unit)
        entries: dict[Element, list[Segment]] = {}
        for segment in unit.segments:
            if segment.source.content:
                entries.setdefault(segment.holder, []).append(segment)
        filled = [
            one for segments in entries.values() for one in self._decided(unit, segments, sources)
        ]
        if not filled:
            return
        is_reviewed = filled[0].note is None
        attributes: _Attributes = {}
        if any(one.segment.holder is unit.element for one in filled):
            attributes = _REVIEWED_1 if is_reviewed else _SUGGESTED_1
        if attributes and unit.element.attributes.get("approved") == "yes" and not is_reviewed:
            yield self.markup.retagged(unit.element, {"approved": "no"})
        if filled[0].segment.source.name == "mrk":
            empty = [segment for segments in entries.values() for segment in segments]
            yield from self._sentences(unit, empty, filled, attributes)
        else:
            for segment, content, _ in filled:
                after = segment.holder.child("seg-source") or segment.source
                yield self._target(after, segment.target, attributes, content)
        yield from self._ignorables(unit)
        yield from self._states_and_notes(unit, {one.segment.holder: one.note for one in filled})

    def _decided(
        self, unit: Unit, segments: list[Segment], sources: Mapping[Element, list[Piece]]
    ) -> list[_Suggestion]:
        entry = described(unit, segments, sources)
        drafts: dict[str, Draft] = {}
        pieces = {
            form: sources[one.source] for form, one in zip(entry.forms, segments, strict=True)
        }

        def translate(text: str) -> str:
            drafts[text] = self._filling.translate_message(text, unit.context)
            return drafts[text].text

        def draft(form: Form) -> Draft:
            drafts_before = len(drafts)
            translate_pieces(pieces[form], translate)
            own = [*drafts.values()][drafts_before:] or [*drafts.values()]
            return Draft("", least_confidence(own), doubts_of(own))

        if (decision := self._filling.decide(entry, draft)) is None:
            return []
        found = []
        for segment, form, text in zip(segments, entry.forms, decision.texts, strict=True):
            own = (
                {form.source: text}
                if decision.note is None
                else {k: v.text for k, v in drafts.items()}
            )
            try:
                target = translate_pieces(sources[segment.source], own.__getitem__)
            except KeyError:
                place = f"{self._filling.path}:{entry.line}"
                raise InputError(f"{place}: the correction breaks an inline code") from None
            found.append(_Suggestion(segment, b"".join(map(self._spelled, target)), decision.note))
        return found

    def _ignorables(self, unit: Unit) -> Iterator[Edit]:
        """The targets must have every code, so one that stands between segments is copied."""
        for one in unit.element.children("ignorable"):
            source = one.child("source")
            if source and any(source.descendants()) and not one.child("target"):
                content = self.markup.data[slice(*self.markup.content_span(source))]
                yield self._target(source, None, {}, content)

    def _states_and_notes(self, unit: Unit, texts: dict[Element, str | None]) -> Iterator[Edit]:
        markup, drafted = self.markup, {holder: text for holder, text in texts.items() if text}
        reviewed = [holder for holder, text in texts.items() if text is None]
        yield from notes.without_notes(markup, unit.element, reviewed)
        if unit.element.name == "unit":
            yield from notes.notes_2(markup, unit.element, drafted)
            yield from (markup.retagged(segment, _SUGGESTED_2) for segment in drafted)
            yield from (markup.retagged(segment, _REVIEWED_2) for segment in reviewed)
            return
        for holder, text in drafted.items():
            if holder is unit.element:
                yield notes.note_1(markup, holder, text)
            else:
                yield from notes.trados_record(markup, holder, _SUGGESTED_TRADOS, text)
        records = (holder for holder in reviewed if holder is not unit.element)
        yield from (markup.retagged(record, _REVIEWED_TRADOS) for record in records)

    def _sentences(
        self,
        unit: Unit,
        empty: list[Segment],
        filled: list[_Suggestion],
        attributes: _Attributes,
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
        self, after: Element, target: Element | None, attributes: _Attributes, content: bytes
    ) -> Edit:
        """Writes `content` into `target`, or into a new one that comes `after` an element."""
        markup = self.markup
        tag = (
            markup.start_tag(target)
            if target
            else markup.sibling_tag(after, b"target", keeps_space=True)
        )
        if target and b"xml:lang" in tag and self._filling.languages:
            declared, (source, own) = target.attributes["lang"], self._filling.languages
            if base_language(declared) == base_language(source):
                attributes = {**attributes, "xml:lang": own.replace("_", "-")}
        whole = opening(with_attributes(tag, attributes)) + content + closing(tag)
        if target:
            return target.start, markup.end(target), whole
        return markup.end(after), markup.end(after), markup.indent(after) + whole

    def _spelled(self, piece: Piece) -> bytes:
        if isinstance(piece, str):
            return escape(NOT_XML.sub(" ", piece), self._escapes).encode()
        if piece.element.name == PROTECTED_TEXT:
            return self._spelled(str(piece.element.content[0]))
        if not piece.encloses:
            return self.markup.whole(piece.element)
        tag = self.markup.start_tag(piece.element)
        return opening(tag) if piece.role == "open" else closing(tag)
