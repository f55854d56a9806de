"""Apple's `.strings` files."""

import re

from hiero.documents.keyed.files import with_surrogates_joined
from hiero.documents.keyed.nodes import MalformedError, Node, Syntax, Value

_GAP = re.compile(r"(?s)(?:\s++|//[^\n]*+|/\*.*?\*/)*+")
_STRING = re.compile(r'(?s)"(?:[^"\\]++|\\.)*+"|[\w$/:.-]++')
_ESCAPE = re.compile(r"(?s)\\(?:[uU]([0-9A-Fa-f]{4})|([0-7]{1,3})|(.))")
_NAMED = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))
_ESCAPES = {ord(sign): f"\\{name}" for name, sign in (*_NAMED.items(), '""', "\\\\")}
_DIRECTIVE = re.compile(r"%(?:\d+\$)?[.\d]*(?:l{0,2}[diu]|[@f])")


def directive_formats(text: str) -> tuple[str, ...]:
    """A string without directives is not formatted, so that its `%` is text."""
    return ("objc",) if _DIRECTIVE.search(text) and "#@" not in text else ()


def _parse(text: str) -> Node:
    root, at = Node("", 0, len(text), "group", inside=0), 0
    while (at := _skip(text, at)) < len(text):
        key = _string(text, at, "a key")
        node, at = Node(_read(key[0]), at, at), _skip(text, key.end())
        if text.startswith("=", at):
            literal = _string(text, _skip(text, at + 1), "a string")
            own, at = _read(literal[0]), _skip(text, literal.end())
            node.value = Value(own, *literal.span(), _write, directive_formats(own))
            last = literal.end()
        else:  # The key stands for its own text.
            last, formats = key.end(), directive_formats(node.key)
            node.value = Value(node.key, last, last, lambda new: f" = {_write(new)}", formats)
        if not text.startswith(";", at):
            raise MalformedError(last, "expected ;")
        node.kind, node.end = "text", (at := at + 1)
        root.children.append(node)
    return root


def _skip(text: str, at: int) -> int:
    gap = _GAP.match(text, at)
    at = gap.end() if gap else at
    if text.startswith("/*", at):
        raise MalformedError(at, "a comment is not closed")
    return at


def _string(text: str, at: int, wanted: str) -> re.Match[str]:
    if found := _STRING.match(text, at):
        return found
    is_open = text.startswith('"', at)
    raise MalformedError(at, "a string is not closed" if is_open else f"expected {wanted}")


def _read(literal: str) -> str:
    def character(found: re.Match[str]) -> str:
        code, octal, sign = found.groups()
        return _NAMED.get(sign, sign) if sign else chr(int(code, 16) if code else int(octal, 8))

    body = literal[1:-1] if literal.startswith('"') else literal
    return with_surrogates_joined(_ESCAPE.sub(character, body))


def _write(text: str) -> str:
    return f'"{text.translate(_ESCAPES)}"'


SYNTAX = Syntax(label=".strings", parse=_parse)
