"""Reads one JSON object, and checks the type of each field as it is taken."""

import json
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar, cast

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.limits import MAX_JSON_DEPTH

T = TypeVar("T")

Choice = TypeVar("Choice", bound=str)

_SURROGATE = re.compile("[\ud800-\udfff]")
_TYPE_NAMES: dict[type, str] = {
    str: "a string",
    int: "a whole number",
    float: "a number",
    bool: "true or false",
    dict: "an object",
}
_ENCODER = json.JSONEncoder(ensure_ascii=False, allow_nan=False)
_UNICODE_LINE_BREAK = re.compile("[\x85\u2028\u2029]")


class JsonFields:
    """The fields of a JSON request. Reading a field removes it, so unknown fields remain."""

    def __init__(self, line: str) -> None:
        self._fields = load_object(line)
        self.echo = {"id": self._fields.pop("id")} if "id" in self._fields else None
        """The request's `id` field, which its reply repeats."""
        self.repaired = False
        """Whether a string taken so far held half of a surrogate pair."""

    def optional(self, name: str, kind: type[T]) -> T | None:
        """Takes a field of the type `kind`. Returns None if the field is absent or null."""
        value = self._fields.pop(name, None)
        if value is None:
            return None
        if type(value) is not kind and (kind, type(value)) != (float, int):
            raise RequestError("bad_request", f'"{name}" must be {_TYPE_NAMES[kind]}')
        return cast(T, value)

    def choice(self, name: str, choices: Sequence[Choice]) -> Choice | None:
        value = self.optional(name, str)
        if value is None:
            return None
        if value not in choices:
            raise RequestError("bad_request", f'"{name}" must be one of {", ".join(choices)}')
        return choices[choices.index(value)]

    def text(self, name: str) -> str:
        value = self.optional(name, str)
        if value is None:
            raise RequestError("bad_request", f'"{name}" is missing')
        return self.repair(value)

    def repair(self, text: str) -> str:
        """Replaces each lone surrogate with U+FFFD, and notes that in `repaired`."""
        text, replaced = _SURROGATE.subn("\ufffd", text)
        self.repaired |= replaced > 0
        return text

    def refuse_others(self) -> None:
        """Raises if any field is left unread, so that a misspelt one is not silently ignored."""
        if self._fields:
            raise RequestError("bad_request", f"unknown field {quoted(next(iter(self._fields)))}")


def quoted(text: str) -> str:
    """Quotes a client's text for an error message, escaped and cut to 40 characters."""
    return json.dumps(text if len(text) <= 40 else f"{text[:40]}...")


def in_range(name: str, number: float, most: float) -> float:
    """Returns a field's number, or raises unless it is from 0 to `most`, which NaN is not."""
    if not 0 <= number <= most:
        raise RequestError("bad_request", f'"{name}" must be a number from 0 to {most}')
    return number


def _finite(number: str) -> float:
    value = float(number)
    if not math.isfinite(value):
        raise ValueError
    return value


_DECODER = json.JSONDecoder(parse_float=_finite, parse_constant=_finite)


def load_object(line: str) -> dict[str, Any]:
    try:
        value = _DECODER.decode(line)
    except json.JSONDecodeError as error:
        raise RequestError("bad_json", f"not JSON: {error.msg} (column {error.colno})") from None
    except ValueError:
        raise RequestError("bad_json", "a number is out of range") from None
    except RecursionError:
        raise _too_deep() from None
    if line.count("[") + line.count("{") > MAX_JSON_DEPTH and _depth(value) > MAX_JSON_DEPTH:
        raise _too_deep()
    if not isinstance(value, dict):
        raise RequestError("bad_request", 'a request must be an object, such as {"text": "..."}')
    return value


def _too_deep() -> RequestError:
    return RequestError("too_large", f"JSON is nested more than {MAX_JSON_DEPTH} deep")


def _depth(value: object) -> int:
    depth, level = 0, [value]
    while containers := [item for item in level if isinstance(item, dict | list)]:
        depth += 1
        level = [
            child
            for container in containers
            for child in (container.values() if isinstance(container, dict) else container)
        ]
    return depth


def json_text(value: object) -> str:
    """Encodes JSON as one line, even for a reader that also breaks lines at U+2028 and the like."""
    return _UNICODE_LINE_BREAK.sub(lambda found: f"\\u{ord(found[0]):04x}", _ENCODER.encode(value))


def json_line(value: Mapping[str, object] | Sequence[object]) -> bytes:
    # Python's escape for half of a surrogate pair is also JSON's.
    return f"{json_text(value)}\n".encode(errors="backslashreplace")
