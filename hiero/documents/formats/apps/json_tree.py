"""JSON with the places of its values. Comments and trailing commas are allowed."""

import json
import re
from functools import partial

from hiero.documents.keyed.files import with_surrogates_joined
from hiero.documents.keyed.nodes import MAX_DEPTH, MalformedError, Node, Value

_GAP = re.compile(r"(?s)(?:[ \t\r\n]++|//[^\n]*+|/\*.*?\*/)*+")
_SCALAR = re.compile(r"true|false|null|-?[0-9][0-9.eE+-]*")
_CLOSERS = {"{": "}", "[": "]"}
_DECODER = json.JSONDecoder()
_write = partial(json.dumps, ensure_ascii=False)


def parse_json(text: str) -> Node:
    """A member's node starts at its name. The items of an array are keyed by their numbers."""
    start = _skip(text, 0)
    if not text.startswith("{", start):
        raise MalformedError(start, "expected an object")
    root = _value(text, Node("", start, start), start, 0)
    if (rest := _skip(text, root.end)) < len(text):
        raise MalformedError(rest, "expected the end of the file")
    return root


def _value(text: str, node: Node, at: int, depth: int) -> Node:
    if text.startswith('"', at):
        own, node.end = _string(text, at)
        node.kind, node.value = "text", Value(own, at, node.end, _write)
    elif text.startswith(("{", "["), at):
        if depth == MAX_DEPTH:
            raise MalformedError(at, f"values nest over {MAX_DEPTH} deep")
        node.kind, node.inside, node.separator = "group" if text[at] == "{" else "list", at + 1, ","
        node.end = _members(text, node, _CLOSERS[text[at]], depth)
    elif scalar := _SCALAR.match(text, at):
        node.end = scalar.end()
        if scalar[0] == "null":
            node.value = Value("", *scalar.span(), lambda new: _write(new or None))
    else:
        raise MalformedError(at, "expected a value")
    return node


def _members(text: str, group: Node, closer: str, depth: int) -> int:
    at = _skip(text, group.inside)
    while not text.startswith(closer, at):
        child = Node(str(len(group.children)), at, at)
        if group.kind == "group":
            if not text.startswith('"', at):
                raise MalformedError(at, "expected a name in quotation marks")
            child.key, at = _string(text, at)
            if not text.startswith(":", at := _skip(text, at)):
                raise MalformedError(at, "expected :")
            at = _skip(text, at + 1)
        group.children.append(_value(text, child, at, depth + 1))
        if text.startswith(",", at := _skip(text, child.end)):
            at = _skip(text, at + 1)
        elif not text.startswith(closer, at):
            raise MalformedError(child.end, f"expected , or {closer}")
    return at + 1


def _string(text: str, at: int) -> tuple[str, int]:
    try:
        own, end = _DECODER.raw_decode(text, at)
    except json.JSONDecodeError as error:
        raise MalformedError(error.pos, error.msg.lower().removesuffix(" at")) from None
    return own if own.isascii() else with_surrogates_joined(own), end


def _skip(text: str, at: int) -> int:
    gap = _GAP.match(text, at)
    return gap.end() if gap else at
