"""Xcode's string catalogs, which hold all of an app's languages in one JSON file."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from hiero.corpus.inputs import TextPair
from hiero.corpus.languages import closest_language, distance
from hiero.corpus.plurals import CATEGORIES, plural_rule, with_category
from hiero.documents.document import Document, UnsuitedError
from hiero.documents.entries import Entry, EntryState, Form
from hiero.documents.filling import Filling
from hiero.documents.formats.apps.json_tree import parse_json
from hiero.documents.formats.apps.strings import directive_formats
from hiero.documents.keyed.layout import indent_of
from hiero.documents.keyed.nodes import MalformedError, Node, Parsed, Syntax
from hiero.documents.text_files import line_end
from hiero.edits import TextEdit, spliced

_Json = dict[str, Any]
_STATES: dict[str, EntryState] = {"translated": "done", "new": "empty"}


def _parse(text: str) -> Node:
    root = parse_json(text)
    strings = _member(root, "strings")
    if not (strings and strings.kind == "group"):
        raise MalformedError(root.start, 'expected "strings"')
    return root


class _Catalog:
    def __init__(self, name: str, text: str) -> None:
        self._parsed = Parsed.of(name, text, Syntax(label=".xcstrings", parse=_parse))
        root = self._parsed.root
        declared = _member(root, "sourceLanguage")
        self.text = text
        self.language = declared.value.text if declared and declared.value else "en"
        self._strings = _member(root, "strings") or root

    def strings(self) -> Iterator[tuple[Node, _Json, int]]:
        """Each string that is to be translated, with its source's localization and its line."""
        for node in self._strings.children:
            switch, state = _member(node, "shouldTranslate"), _member(node, "extractionState")
            is_off = switch and self.text.endswith("false", 0, switch.end)
            if node.kind == "group" and not (is_off or (state and self.data(state) == "stale")):
                own = _member(_member(node, "localizations"), self.language)
                source = self.data(own) if own and own.kind == "group" else _unit(node.key, "")
                yield node, source, self._parsed.line(node)

    def data(self, node: Node) -> Any:
        if node.kind == "group":
            return {child.key: self.data(child) for child in node.children}
        if node.value:
            return node.value.text
        number = re.search(r"[0-9]{1,9}\Z", self.text[node.start : node.end])
        return int(number[0]) if number else None

    def localization(self, node: Node, wanted: str) -> Node | None:
        own = (_member(node, "localizations") or Node("", 0, 0)).children
        at = closest_language(wanted, self.language, [one.key for one in own], strict=True)
        return None if at is None else own[at]


def read_catalog(document: Document) -> Iterator[TextPair]:
    catalog = _Catalog(str(document.path), "".join(document.chunks()).lstrip("\ufeff"))
    wanted = document.options.direction
    if wanted is None:
        raise UnsuitedError(f"{document.path}: choose its languages with --columns SOURCE,TARGET")
    reverse = distance(wanted[0], catalog.language) is None
    document.is_reversed(catalog.language, wanted[not reverse])
    for node, source, line in catalog.strings():
        own = catalog.localization(node, wanted[not reverse])
        sources = dict(_units(source))
        for path, unit in _units(catalog.data(own)) if own else ():
            category = path[-1] if path[-2:-1] == ("plural",) else None
            choices = path, (*path[:-1], "other"), ()
            model = next((sources[one] for one in choices if one in sources), None)
            if unit.get("state") != "translated":
                document.unconfirmed += bool(unit["value"])
            elif model:
                sides = (model["value"], unit["value"])[:: -1 if reverse else 1]
                context = with_category(node.key, None if reverse else category)
                yield replace(document.pair(sides[0], sides[1], line), context=context)


def fill_catalog(text: str, filling: Filling) -> str:
    catalog = _Catalog(filling.name, text)
    if filling.languages is None:
        raise filling.needs_raw_model()
    language = filling.languages[1].replace("_", "-")
    filling.check_languages(catalog.language, None)
    edits = []
    for node, source, line in catalog.strings():
        own, comment = catalog.localization(node, language), _member(node, "comment")
        old = catalog.data(own) if own and own.kind == "group" else {}
        comments = (comment.value.text,) if comment and comment.value else ()
        about = Entry((), "empty", line, node.key, comments)
        new = _Translation(filling, language, about).of(source, old)
        if new and new != old:
            edits.append(_placed(text, node, own, language, new))
    return spliced(text, ((a, b, new.replace("\n", line_end(text))) for a, b, new in edits))


class _Translation:
    def __init__(self, filling: Filling, language: str, about: Entry) -> None:
        self._filling, self._about, self._rule = filling, about, plural_rule(language)

    def of(self, source: _Json, old: _Json) -> _Json | None:
        """A part of a localization, completed. None if a new string in it is withheld."""
        if old and ("stringUnit" in old) != ("stringUnit" in source):
            return old  # The translator varies the string otherwise than the source does.
        if isinstance(source.get("stringUnit"), dict):
            forms = self._forms({"": source}, {"": old}, [""])
            if forms is None:
                return None
            old, source = old | forms[""], {k: v for k, v in source.items() if k != "stringUnit"}
        new = dict(old)
        for key, value in source.items():
            present = old[key] if isinstance(old.get(key), dict) else {}
            if not isinstance(value, dict):
                new.setdefault(key, value)
            elif key == "plural" and "other" in value:
                names = {*self._rule.categories, *({"zero"} & value.keys())}
                forms = self._forms(value, present, [one for one in CATEGORIES if one in names])
                if forms is None:
                    return None
                new[key] = dict(sorted((present | forms).items()))
            elif (part := self.of(value, present)) is None:
                return None
            else:
                new[key] = part
        return new

    def _forms(self, sources: _Json, olds: _Json, names: list[str]) -> _Json | None:
        def unit(holder: object) -> _Json:
            return dict(_units(holder)).get((), {"value": "", "state": "new"})

        def source(name: str) -> str:
            own, other = (str(unit(sources.get(one))["value"]) for one in (name, "other"))
            lacks_number = name == "one" and self._rule.one_is_shared and "%" not in own
            return other if name and (lacks_number or not own) else own

        units = [unit(olds.get(name)) for name in names]
        forms = [Form(source(n), u["value"], n or None) for n, u in zip(names, units, strict=True)]
        if not all(form.source.strip() for form in forms):
            return None
        states = [
            _STATES.get(one.get("state", ""), "draft") if one["value"] else "empty" for one in units
        ]
        state = min(states, key=("empty", "draft", "done").index)
        formats = directive_formats(forms[-1].source) or ("app",)
        decision = self._filling.decide(
            replace(self._about, forms=tuple(forms), state=state, formats=formats)
        )
        if decision is None:
            return None if state == "empty" else {name: olds[name] for name in names}
        mark = "translated" if decision.note is None else "needs_review"
        return {
            name: olds[name] if decision.note and was == "done" else _unit(text, mark)
            for name, text, was in zip(names, decision.texts, states, strict=True)
        }


def _placed(text: str, string: Node, own: Node | None, language: str, new: _Json) -> TextEdit:
    """The edit that sets a localization where Xcode, which sorts all keys, would have it."""
    if own:
        return own.start, own.end, _spelled(own.key, new, indent_of(text, own))
    group = _member(string, "localizations")
    key, value = (language, new) if group else ("localizations", {language: new})
    group = group or string
    outer = indent_of(text, group)
    indent = indent_of(text, group.children[0]) if group.children else f"{outer}  "
    member = _spelled(key, value, indent)
    if later := next((child for child in group.children if child.key > key), None):
        return later.start, later.start, f"{member},\n{indent}"
    if group.children:
        return group.children[-1].end, group.children[-1].end, f",\n{indent}{member}"
    return group.inside, group.end - 1, f"\n{indent}{member}\n{outer}"


def _spelled(key: str, value: _Json, indent: str) -> str:
    body = json.dumps(value, ensure_ascii=False, indent=2, separators=(",", " : "))
    return f"{json.dumps(key)} : {body}".replace("\n", f"\n{indent}")


def _unit(text: str, state: str) -> _Json:
    return {"stringUnit": {"state": state, "value": text}}


def _units(data: object, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], _Json]]:
    for key, value in data.items() if isinstance(data, dict) else ():
        if key != "stringUnit":
            yield from _units(value, (*path, key))
        elif isinstance(value, dict) and isinstance(value.get("value"), str):
            yield path, value


def _member(group: Node | None, key: str) -> Node | None:
    return next((child for child in group.children if child.key == key), None) if group else None
