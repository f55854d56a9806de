"""Merging a file in the source language into its translation, which may not exist yet."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hiero.corpus.plurals import CATEGORIES, plural_rule, with_category
from hiero.documents.directives import placeholder_signs
from hiero.documents.drafts import NOTE_START
from hiero.documents.entries import Entry, EntryState, Form
from hiero.documents.filling import Filling
from hiero.documents.keyed import layout
from hiero.documents.keyed.files import KeyedFile
from hiero.documents.keyed.layout import Item
from hiero.documents.keyed.nodes import Node, Parsed, Syntax, joined
from hiero.documents.keyed.record import Origin, Record, digest
from hiero.documents.text_files import line_end
from hiero.edits import TextEdit, spliced
from hiero.errors import InputError

_COMMENT_MARKS = re.compile(r"(?m)<!--|-->|/\*|\*/|^\s*(?://|#+|!|- *$)")


def merge(data: bytes, filling: Filling, syntax: Syntax) -> bytes:
    source = KeyedFile.of(filling.name, data, filling.given_encoding, syntax)
    existing, target = filling.existing, None
    if existing and existing.data.strip():
        target = KeyedFile.of(existing.name, existing.data, filling.given_encoding, syntax)
    record = Record.parse(existing.record, existing.name) if existing else Record()
    merger = _Merger(source.parsed, target or source, record, filling, syntax)
    text = merger.merged(target.parsed) if target else merger.whole()
    if record.origins or any(origin.note for origin in merger.record.origins.values()):
        filling.record = merger.record.spelled()
    if existing and target and text == target.parsed.text:
        return existing.data
    text = syntax.completed(text, source.parsed.text)
    try:
        Parsed.of(existing.name if existing else filling.name, text, syntax)
    except InputError as error:
        raise InputError(f"{error}, once the strings of {filling.name} are added") from None
    return (target or source).encoded(text)


class _Wanted(NamedTuple):
    """A node that the translation should have."""

    model: Node
    """The source's node that it is made from."""
    category: str | None
    lead: str


class _Merger:
    def __init__(
        self, source: Parsed, output: KeyedFile, old: Record, filling: Filling, syntax: Syntax
    ) -> None:
        self._source, self._output, self._old = source.text, output, old
        self._root, self._filling, self._syntax = source.root, filling, syntax
        self._language = filling.languages[1] if filling.languages else None
        self._rule = plural_rule(self._language)
        self._line_of, self._line_end = source.line, line_end(output.parsed.text)
        self.record = Record()

    def whole(self) -> str:
        root, source = self._root, self._source
        text = self._written(root, "")
        if text is None:  # No string is translated, so only the file's frame is left.
            frame = root.inside, root.children[-1].end if root.children else root.inside
            text = source[root.start : frame[0]] + source[frame[1] : root.end]
        return source[: root.start] + self._with_line_ends(text) + source[root.end :]

    def merged(self, target: Parsed) -> str:
        edits = self._edits(self._root, target.root, "", target.text)
        return spliced(target.text, ((a, b, self._with_line_ends(new)) for a, b, new in edits))

    def _with_line_ends(self, text: str) -> str:
        return re.sub(r"\r?\n", self._line_end, text)

    def _edits(self, source: Node, target: Node, path: str, text: str) -> Iterator[TextEdit]:
        """The edits that complete a group. One that is written without content is replaced."""
        if target.inside < 0:
            if (written := self._written(source, path)) is not None:
                yield target.start, target.end, written
            return
        present = {(child.key, child.category): child for child in target.children}
        added: dict[Node | None, list[Item]] = {}
        last = target.children[-1] if target.children else None
        after, is_whole = None, True
        for family in self._families(source):
            own = [present.get((one.model.key, one.category)) for one in family]
            key = joined(path, family[0].model.key)
            if family[0].model.value:
                texts = self._decided(family, own, key)
            else:
                texts = [None] * len(family)
            for wanted, node, new in zip(family, own, texts, strict=True):
                model = wanted.model
                if node is None:
                    written = self._item(wanted, new, key)
                    is_whole &= written is not None
                    if written is not None and (model.key or wanted.category or not last):
                        added.setdefault(after or last, []).append(self._moved(wanted, written))
                    continue
                after = node
                if new is not None and node.value:
                    yield node.value.start, node.value.end, self._literal(node, new)
                elif model.children and (node.children or not (node.value and node.value.text)):
                    yield from self._edits(model, node, key, text)
        if is_whole or source.kind != "list":
            yield from (layout.insertion(text, target, *one) for one in added.items())

    def _written(self, node: Node, path: str) -> str | None:
        """A group with its strings translated, or None if it has strings and none is."""
        items, has_text, has_gap = [], False, False
        for family in self._families(node):
            key = joined(path, family[0].model.key)
            is_text = bool(family[0].model.value)
            texts = self._decided(family, [None] * len(family), key) if is_text else [None]
            for wanted, new in zip(family, texts, strict=True):
                written = self._item(wanted, new, key)
                has_gap |= written is None
                has_text |= written is not None and wanted.model.kind != "copied"
                items += [] if written is None else [wanted.lead + written]
        if has_gap and (node.kind == "list" or not has_text):
            return None
        source = self._source
        if not node.children:
            return source[node.start : node.end]
        head = self._relabelled(node, None, node.inside, [])
        return head + node.separator.join(items) + source[node.children[-1].end : node.end]

    def _item(self, wanted: _Wanted, new: str | None, path: str) -> str | None:
        model = wanted.model
        if model.children:
            return self._written(model, path)
        if not model.value:
            return self._relabelled(model, None, model.end, [])
        if new is None:
            return None
        literal = model.value.start, model.value.end, self._literal(model, new)
        return self._relabelled(model, wanted.category, model.end, [literal])

    def _literal(self, node: Node, text: str) -> str:
        assert node.value is not None
        return self._output.holdable(node.value.write(text), self._syntax)

    def _relabelled(self, node: Node, category: str | None, end: int, edits: list[TextEdit]) -> str:
        """A node's text up to `end`, with the wanted category or language in its label."""
        language = re.sub("[-_]", self._syntax.language_separator, self._language or "")
        if node.label and (name := category or language):
            edits = [*edits, (*node.label, name)]
        shifted = ((first - node.start, last - node.start, new) for first, last, new in edits)
        return spliced(self._source[node.start : end], shifted)

    def _moved(self, wanted: _Wanted, written: str) -> Item:
        source, model = self._source, wanted.model
        indent = layout.indent_of(source, model)
        starts_line = not model.start or "\n" in wanted.lead or source[model.start - 1] == "\n"
        lead = f"\n{wanted.lead}" if len(wanted.lead) == model.start else wanted.lead
        return Item(layout.own_lead(lead, indent, starts_line), written, indent)

    def _families(self, group: Node) -> Iterator[list[_Wanted]]:
        """The children that the translation should have. The forms of a plural come together."""
        families: dict[tuple[str, bool], list[tuple[Node, str]]] = {}
        for child, lead in zip(group.children, layout.leads(self._source, group), strict=True):
            family = families.setdefault((child.key, bool(child.category)), [])
            if child.kind != "left out":
                family.append((child, lead))
        for (_, is_plural), family in families.items():
            if is_plural and family:
                yield self._forms(family)
            elif family:  # Of two strings with one key, apps take the last.
                yield [_Wanted(family[-1][0], None, family[0][1])]

    def _forms(self, family: Sequence[tuple[Node, str]]) -> list[_Wanted]:
        models = {node.category: node for node, _ in family}
        other = models.get("other") or family[-1][0]
        names = {*self._rule.categories, *({"zero"} & {*models} if self._syntax.has_zero else ())}
        # A singular without the number ("One file") cannot fill a form that also serves 21.
        if self._rule.one_is_shared and _signs(models.get("one")) != _signs(other):
            models.pop("one", None)
        if not self._syntax.has_zero:
            models.pop("zero", None)
        first, indent = family[0][1], layout.indent_of(self._source, other)
        later = f"\n{indent}" if "\n" in first else " "
        return [
            _Wanted(models.get(name, other), name, later if number else first)
            for number, name in enumerate(one for one in CATEGORIES if one in names)
        ]

    def _decided(
        self, family: Sequence[_Wanted], own: Sequence[Node | None], path: str
    ) -> list[str | None]:
        """The new text of each form of one entry, or None for a form that stays as it is."""
        forms, origins = [], []
        for wanted, node in zip(family, own, strict=True):
            source = wanted.model.value.text if wanted.model.value else ""
            if not source.strip() or (node and not node.value):
                return [None if node else source for node in own]
            target = node.value.text if node and node.value else ""
            forms.append(Form(source, target, wanted.category))
            origins.append(self._old.origin(with_category(path, wanted.category) or "", target))
        is_changed = [
            bool(o and o.source != digest(f.source)) for f, o in zip(forms, origins, strict=True)
        ]
        is_draft = [bool(origin and origin.note) for origin in origins]
        is_stale = any(map(all, zip(is_changed, is_draft, strict=True)))
        state: EntryState = "draft" if any(is_draft) or any(is_changed) else "done"
        state = state if all(form.target for form in forms) else "empty"
        entry = self._entry(family[0], forms, origins, path, state, is_stale)
        decision = self._filling.decide(entry)
        texts: list[str | None] = []
        for at, (form, origin) in enumerate(zip(forms, origins, strict=True)):
            key = with_category(path, form.plural) or ""
            if decision and (decision.note is None or is_draft[at] or not form.target):
                texts.append(new if (new := decision.texts[at]) != form.target else None)
                origin = Origin(digest(form.source), digest(new), decision.note or "")
            else:
                texts.append(None)
                if is_changed[at] and not is_draft[at]:
                    self._filling.notes.append(
                        f"{self._filling.path}:{entry.line}: {key} has changed since a person "
                        "translated it; the translation is kept, for review"
                    )
            if origin or form.target:
                self.record.origins[key] = origin or Origin(
                    digest(form.source), digest(form.target), ""
                )
        return texts

    def _entry(
        self,
        first: _Wanted,
        forms: Sequence[Form],
        origins: Sequence[Origin | None],
        path: str,
        state: EntryState,
        is_stale: bool,
    ) -> Entry:
        model = first.model
        assert model.value is not None
        remark = " ".join(_COMMENT_MARKS.sub("", layout.own_lead(first.lead, "", False)).split())
        notes = (one.note for one in origins if one and one.note.startswith(NOTE_START))
        comments = tuple(filter(None, dict.fromkeys((remark, model.comment, *notes))))
        line = self._line_of(model)
        formats = model.value.formats or ("app",)
        return Entry(tuple(forms), state, line, path, comments, formats, is_stale)


def _signs(node: Node | None) -> list[str]:
    return placeholder_signs(node.value.text) if node and node.value else []
