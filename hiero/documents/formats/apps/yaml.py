"""Strings in YAML, as Rails, Symfony and Hugo have them."""

import json
import re
from collections.abc import Iterator
from functools import partial

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError

from hiero.corpus.languages import is_language
from hiero.documents.keyed.nodes import (
    MAX_DEPTH,
    Label,
    MalformedError,
    Node,
    Syntax,
    Value,
    mark_plural_group,
)

_NOT_TEXT = re.compile(
    r"(?i)y|n|yes|no|true|false|on|off|null|~|[-+.]?[0-9][0-9a-fox_.:+-]*|[-+]?\.(?:inf|nan)|:\w+"
)
"""The plain scalars that are no strings in YAML 1.1, which most readers follow, or to Ruby."""
_PLAIN = re.compile(r"[^\W\d_](?:[^:#,\[\]{}]|:(?=\S))*(?<!\s)")
_LANGUAGE = re.compile(r"[a-z]{2,3}(?:[-_][A-Z]\w+)*")
_ANCHOR = re.compile(r"&\S+\s+")
_BLOCK = re.compile(r"(?s)(?P<header>\|[-+]?[^\n]*\n)(?:[ \t\r]*\n)*(?P<indent> +)")


def _parse(text: str) -> Node:
    root = Node("", 0, len(text), "group", inside=0)
    try:
        stream = iter(list(YAML(typ="safe", pure=True).parse(text)))
    except YAMLError as error:
        mark = error.problem_mark if isinstance(error, MarkedYAMLError) else None
        cause = getattr(error, "problem", None) or getattr(error, "reason", "")
        raise MalformedError(mark.index if mark else getattr(error, "position", 0), cause) from None
    for event in stream:
        if isinstance(event, events.CollectionStartEvent):
            if root.children:
                raise MalformedError(event.start_mark.index, "has a second document")
            _Parser(text, stream).fill(root, event, 0)
            root.inside = root.inside if root.separator else 0
        elif isinstance(event, events.ScalarEvent) and event.value:
            raise MalformedError(event.start_mark.index, "expected keys with values")
    if len(root.children) == 1:
        _mark_language(root.children[0], text)
    return root


def _mark_language(top: Node, text: str) -> None:
    """Rails puts all the strings under the code of their language."""
    is_text = top.value and top.value.text
    if not is_text and _LANGUAGE.fullmatch(top.key) and is_language(top.key):
        start = text.index(top.key, top.start)
        top.key, top.label = "", Label(start, start + len(top.key))


class _Parser:
    def __init__(self, text: str, stream: Iterator[events.Event]) -> None:
        self._text, self._stream = text, stream

    def fill(self, group: Node, start: events.CollectionStartEvent, depth: int) -> None:
        if depth == MAX_DEPTH:
            raise MalformedError(group.start, f"values nest over {MAX_DEPTH} deep")
        is_mapping, text = isinstance(start, events.MappingStartEvent), self._text
        group.kind = "group" if is_mapping else "list"
        while not isinstance(event := next(self._stream), events.CollectionEndEvent):
            child = Node(str(len(group.children)), event.start_mark.index, event.end_mark.index)
            if is_mapping:
                if not isinstance(event, events.ScalarEvent):
                    raise MalformedError(child.start, "a key is not text")
                child.key, event = event.value, next(self._stream)
            self._add_value(child, event, depth)
            group.children.append(child)
        if start.flow_style:
            group.inside, group.separator = start.end_mark.index, ","
            group.end = event.end_mark.index
        else:
            # The content starts at the end of its key's line, unless it shares the line of a dash.
            first = group.children[0].start
            line_start = text.find("\n", group.start, first)
            group.inside = (
                line_start - text.endswith("\r", 0, line_start) if line_start > 0 else group.start
            )
            group.end = max(group.end, group.children[-1].end)
        mark_plural_group(group, self._label)

    def _label(self, node: Node) -> Label:
        start = self._text.index(node.key, node.start)
        return Label(start, start + len(node.key))

    def _add_value(self, node: Node, event: events.Event, depth: int) -> None:
        if isinstance(event, events.CollectionStartEvent):
            self.fill(node, event, depth + 1)
            return
        start = event.start_mark.index
        literal = self._text[start : event.end_mark.index].rstrip(" \t\r\n")
        if not literal:  # The parser may place an absent value after the comments that follow.
            start = self._text.find(":", node.end, node.end + 40) + 1 or node.end
        node.end = start + len(literal)
        if not isinstance(event, events.ScalarEvent) or event.tag:
            return
        if anchor := _ANCHOR.match(literal):
            start, literal = start + anchor.end(), literal[anchor.end() :]
        if event.style or not _NOT_TEXT.fullmatch(event.value):
            write = partial(_write, like=literal)
            node.kind, node.value = "text", Value(event.value, start, node.end, write)


def _write(text: str, like: str) -> str:
    """Keeps the style of the literal `like` where the text allows."""
    is_simple = text.isprintable()
    block = _BLOCK.match(like)
    if block and text.replace("\n", "").isprintable() and text[:1].strip():
        lines = (block["indent"] + line if line else "" for line in text.rstrip("\n").split("\n"))
        return block["header"] + "\n".join(lines)
    if like.startswith("'") and is_simple:
        return "'" + text.replace("'", "''") + "'"
    space = "" if like else " "
    is_plain = is_simple and _PLAIN.fullmatch(text) and not _NOT_TEXT.fullmatch(text)
    if not (text or like) or (is_plain and not like.startswith('"')):
        return space * bool(text) + text
    quoted = json.dumps(text, ensure_ascii=False)
    return space + re.sub(
        "[\x7f-\x9f\u2028\u2029\ufffe\uffff]", lambda one: f"\\u{ord(one[0]):04x}", quoted
    )


SYNTAX = Syntax(label="YAML", parse=_parse, has_zero=True)
