"""Strings in JSON: flat or nested, and as i18next, web extensions and Flutter's ARB have them."""

import re

from hiero.corpus.plurals import CATEGORIES
from hiero.documents.formats.apps.json_tree import parse_json
from hiero.documents.keyed.files import utf16_escapes
from hiero.documents.keyed.nodes import Label, Node, Syntax, mark_plural_group

_PLURAL_KEY = re.compile(rf"(?s)(.+)(?<!_ordinal)_({'|'.join(CATEGORIES)})")
_MESSAGE_KEYS = ("message", "defaultMessage")
_ABOUT_A_MESSAGE = {"description", "placeholders", "id"}


def _parse_json(text: str) -> Node:
    root = parse_json(text)
    for child in root.children:
        _mark_message(child)
        if child.key == "$schema":
            _copy(child)
    _mark_plurals(root, text)
    return root


def _mark_message(group: Node) -> None:
    """Recognises a web extension's message, whose other members are not for its users."""
    members = {child.key: child for child in group.children}
    message = next((members[key] for key in _MESSAGE_KEYS if key in members), None)
    if message and message.value and members.keys() - {message.key} <= _ABOUT_A_MESSAGE:
        description = members.get("description")
        message.comment = description.value.text if description and description.value else ""
        message.key, group.kind = "", "list"
        for other in group.children:
            if other is not message:
                _copy(other)


def _mark_plurals(group: Node, text: str) -> None:
    keys = {child.key for child in group.children}
    for child in group.children:
        found = _PLURAL_KEY.fullmatch(child.key)
        if child.children:
            _mark_plurals(child, text)
        elif found and child.value and keys & {f"{found[1]}_{one}" for one in ("other", "many")}:
            end = text.rindex('"', child.start, child.value.start)
            child.key, child.category = found.groups()
            child.label = Label(end - len(found[2]), end)
    mark_plural_group(group, lambda one: Label(one.start + 1, one.start + 1 + len(one.key)))


def _parse_arb(text: str) -> Node:
    root = parse_json(text)
    messages = {child.key: child for child in root.children}
    for child in root.children:
        if child.key == "@@locale" and child.value:
            child.label = Label(child.value.start + 1, child.value.end - 1)
            _copy(child)
        elif child.key.startswith("@"):
            about = (one.value for one in child.children if one.key == "description")
            if (description := next(about, None)) and child.key[1:] in messages:
                messages[child.key[1:]].comment = description.text
            _copy(child)
            child.kind = "left out"  # Flutter reads a message's attributes from the template alone.
    return root


def _copy(node: Node) -> None:
    node.kind, node.value, node.children = "copied", None, []


JSON = Syntax(label="JSON", parse=_parse_json, has_zero=True, ascii_escape=utf16_escapes)
ARB = Syntax(label="ARB", parse=_parse_arb, language_separator="_", ascii_escape=utf16_escapes)
