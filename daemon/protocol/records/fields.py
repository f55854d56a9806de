"""Translates strings in a JSON object. The object is edited as text, so its spelling stays."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from hiero.daemon.protocol.errors import PassThrough
from hiero.daemon.protocol.json_fields import json_text, quoted
from hiero.daemon.protocol.records.selection import Edit, Translate

_DECODER = json.JSONDecoder(parse_int=float)  # Python refuses to read a very long integer.
_BEFORE_KEY = re.compile(r'[ \t\r]*[{,]([ \t\r]*)(?=")')
_BEFORE_VALUE = re.compile(r"[ \t\r]*:[ \t\r]*")
_ESCAPED_LETTER = re.compile(r"\\u(?!00[0-7])")


class _Member(NamedTuple):
    value: object
    start: int
    end: int
    colon: str
    """The colon before the value, with its white space."""


_Members = dict[str, _Member]


@dataclass(frozen=True)
class Fields:
    names: Sequence[str]
    """A name with dots, unless the object has that very key, is a path through nested objects."""
    into: Sequence[str]
    """For each name, the key of its translation in the same object. Empty to translate in place."""

    def edits(self, record: str, translate: Translate) -> Iterator[Edit]:
        if not record.strip():
            return
        _require_object(record)
        top = _members(record, 0)
        for name, into in zip_longest(self.names, self.into):
            siblings, member = _find(record, top, name)
            if member is None or member.value is None:
                continue
            if not isinstance(member.value, str):
                raise PassThrough(f"{quoted(name)} is not a string")
            literal = record[member.start : member.end]
            if (text := translate(member.value)) != member.value:
                is_escaped = record.isascii() and _ESCAPED_LETTER.search(record)
                literal = json.dumps(text) if is_escaped else json_text(text)
            if into is None or into in siblings:
                place = member if into is None else siblings[into]
                yield Edit(place.start, place.end, literal)
            else:
                comma = ", " if member.colon.endswith(" ") else ","
                added = f"{comma}{json_text(into)}{member.colon}{literal}"
                yield Edit(member.end, member.end, added)


def _require_object(record: str) -> None:
    try:
        value = _DECODER.decode(record)
    except json.JSONDecodeError as error:
        raise PassThrough(f"not JSON: {error.msg} (column {error.colno})") from None
    except RecursionError:
        raise PassThrough("the JSON is nested too deeply") from None
    if not isinstance(value, dict):
        raise PassThrough("not a JSON object")


def _members(record: str, at: int) -> _Members:
    """The members of the valid object that starts at `at`. Of repeated keys, the last counts."""
    members = {}
    while before := _BEFORE_KEY.match(record, at):
        key, at = _DECODER.raw_decode(record, before.end())
        colon = _BEFORE_VALUE.match(record, at)
        assert colon
        value, at = _DECODER.raw_decode(record, colon.end())
        members[key] = _Member(value, colon.end(), at, colon[0])
    return members


def _find(record: str, members: _Members, name: str) -> tuple[_Members, _Member | None]:
    """The member with this name or path, after all the members of the object that holds it."""
    first, _, rest = name.partition(".")
    outer = members.get(first)
    if name not in members and outer and isinstance(outer.value, dict):
        return _find(record, _members(record, outer.start), rest)
    return members, members.get(name)
