"""Java's `.properties` files, which are read as `java.util.Properties` reads them."""

import re
from functools import partial

from hiero.documents.keyed.files import utf16_escapes, with_surrogates_joined
from hiero.documents.keyed.nodes import MalformedError, Node, Syntax, Value

_CONTINUED = r"\\(?:\r\n?|\n)[ \t\f]*+"
_ENTRY = re.compile(
    rf"(?s)(?:\s++|[#!][^\r\n]*+)*+(?:(?=.)(?P<key>(?:{_CONTINUED}|\\.?|[^\\\s=:])*+)"
    rf"(?P<between>[ \t\f]*+[=:]?[ \t\f]*+)(?P<value>(?:{_CONTINUED}|\\.?|[^\\\r\n])*+))?",
    re.ASCII,
)
_ESCAPE = re.compile(rf"(?s){_CONTINUED}|\\(?:u(.{{0,4}})|(.?))")
_NAMED = dict(zip("fnrt", "\f\n\r\t", strict=True))
_ESCAPES = {ord(sign): f"\\{name}" for name, sign in (*_NAMED.items(), "\\\\")}
_ARGUMENT = re.compile(r"\{[0-9]+[,}]")


def _parse(text: str) -> Node:
    root = Node("", 0, len(text), "group", inside=0)
    for entry in _ENTRY.finditer(text):
        if entry["key"] is None:
            break
        start = entry.start("key")
        key, own = _read(entry["key"], start), _read(entry["value"], start)
        # MessageFormat, which reads a string that has arguments, doubles an apostrophe.
        is_pattern = bool(_ARGUMENT.search(own))
        own = own.replace("''", "'") if is_pattern else own
        write = partial(_write, before="" if entry["between"] else "=")
        value = Value(own, *entry.span("value"), write)
        root.children.append(Node(key, start, entry.end(), "text", value))
    return root


def _read(literal: str, offset: int) -> str:
    def character(found: re.Match[str]) -> str:
        code, sign = found.groups()
        if code is None:
            return _NAMED.get(sign, sign or "")
        if not re.fullmatch("[0-9A-Fa-f]{4}", code):
            raise MalformedError(offset, "\\u needs four hexadecimal digits")
        return chr(int(code, 16))

    return with_surrogates_joined(_ESCAPE.sub(character, literal))


def _write(text: str, before: str) -> str:
    if _ARGUMENT.search(text):
        text = re.sub(r"('[{}][^']*')|'", lambda found: found[1] or "''", text)
    return before + re.sub(r"\A[ =:]", r"\\\g<0>", text.translate(_ESCAPES))


SYNTAX = Syntax(label="properties", parse=_parse, ascii_escape=utf16_escapes, has_latin_1=True)
