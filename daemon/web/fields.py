"""The fields of an HTTP request, wherever its client put them: query, form or JSON."""

import base64
import contextlib
import math
import re
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Any
from urllib.parse import parse_qsl

from aiohttp import BodyPartReader, web
from aiohttp.http import HttpProcessingError

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.json_fields import in_range, load_object
from hiero.daemon.protocol.limits import MAX_FILE_BYTES, MAX_LINE_BYTES

TakeTurn = Callable[[], Awaitable[None]]

_MAX_FIELDS = 100
_QUOTED_PARAMETER = re.compile(r''';\s*+(\w++)="((?:[^"\\]|\\.)*+)"''')
_BAD_BYTES = "surrogateescape"
"""Keeps invalid UTF-8 for the request parser, which repairs a translation but refuses an update."""


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes


class Fields:
    """A request's fields. Unknown ones are ignored, since clients send those of other servers."""

    def __init__(self, values: dict[str, Any]) -> None:
        self.values = values

    def optional(self, name: str) -> str | None:
        """A string field, or None if it is absent or empty."""
        value = self.values.get(name)
        if value is not None and not isinstance(value, str):
            raise RequestError("bad_request", f'"{name}" must be a string')
        return value or None

    def text(self, name: str) -> str:
        if (value := self.optional(name)) is None:
            raise RequestError("bad_request", f'"{name}" is missing')
        return value

    def count(self, name: str) -> int:
        """A whole number, which is zero if the field is absent."""
        value = str(self.values.get(name) or 0)
        if not (value.isascii() and value.isdigit() and len(value) < 10):
            raise RequestError("bad_request", f'"{name}" must be a whole number, 0 or more')
        return int(value)

    def fraction(self, name: str) -> float | None:
        """A number from 0 to 1, or None if the field is absent or empty."""
        value = self.values.get(name)
        if value in (None, ""):
            return None
        try:
            number = float(str(value))
        except ValueError:
            number = math.nan
        return in_range(name, number, 1)

    def switch(self, name: str, default: bool = False) -> bool:
        return str(self.values.get(name, default)).lower() in ("true", "yes", "1")

    def upload(self, name: str) -> Upload:
        if not isinstance(value := self.values.get(name), Upload):
            raise RequestError("bad_request", f'"{name}" must be a file in a multipart form')
        return value


def query_fields(request: web.Request) -> dict[str, Any]:
    return _form(request.rel_url.raw_query_string)


async def read_body(request: web.Request, take_turn: TakeTurn) -> bytes | dict[str, Any]:
    """Returns the fields of a multipart form, or the bytes of any other body.

    `take_turn` is awaited once, before a file or anything else that is as large is read.
    """
    is_form = request.content_type == "multipart/form-data"
    limit = MAX_FILE_BYTES + MAX_LINE_BYTES if is_form else MAX_LINE_BYTES
    if (request.content_length or 0) > limit:
        raise _too_large()
    try:
        body = await (_multipart(request, limit, take_turn) if is_form else request.read())
    except web.HTTPRequestEntityTooLarge:
        raise _too_large() from None
    except (ValueError, LookupError, AssertionError, HttpProcessingError, web.RequestPayloadError):
        raise RequestError("bad_request", "the request's body is malformed") from None
    uploads = () if isinstance(body, bytes) else body.values()
    if any(isinstance(one, Upload) and len(one.data) > MAX_FILE_BYTES for one in uploads):
        raise _too_large()
    return body


def body_fields(body: bytes, content_type: str) -> dict[str, Any]:
    text = body.decode("utf-8-sig", _BAD_BYTES)
    # Content types mislead: `curl -d` labels JSON as a form, and Mastodon an empty body as JSON.
    if text and (content_type.endswith("json") or text.startswith("{")):
        return load_object(text)
    return _form(text)


def header_token(request: web.Request) -> str | None:
    """A bearer token, or the password of basic authentication, which `xmlrpc.client` can send."""
    scheme, _, value = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "basic":
        with contextlib.suppress(ValueError):
            return base64.b64decode(value).decode().partition(":")[2]
    return value.strip() if scheme.lower() == "bearer" else None


def _too_large() -> RequestError:
    files = f"a file is at most {MAX_FILE_BYTES >> 20} MiB"
    return RequestError("too_large", f"{files}, and other requests {MAX_LINE_BYTES >> 20} MiB")


def _form(text: str) -> dict[str, Any]:
    try:
        return dict(parse_qsl(text, True, errors=_BAD_BYTES, max_num_fields=_MAX_FIELDS))
    except ValueError:
        raise RequestError("too_large", f"there are over {_MAX_FIELDS} fields") from None


async def _multipart(request: web.Request, limit: int, take_turn: TakeTurn) -> dict[str, Any]:
    values: dict[str, Any] = {}
    reader, size, has_turn = await request.multipart(), 0, False
    for _ in range(_MAX_FIELDS):
        if (part := await reader.next()) is None:
            return values
        if not isinstance(part, BodyPartReader):
            raise ValueError("a form within a form")
        name, file_name = _names(part)
        data = bytearray()
        while chunk := await part.read_chunk():
            if not has_turn and (file_name or size > MAX_LINE_BYTES):
                has_turn = True
                await take_turn()
            data += chunk
            if (size := size + len(chunk)) > limit:
                raise web.HTTPRequestEntityTooLarge(limit, size)
        if file_name:
            values[name] = Upload(_base_name(file_name), bytes(data))
        else:
            values[name] = data.decode(errors=_BAD_BYTES)
    raise RequestError("too_large", f"there are over {_MAX_FIELDS} fields")


def _names(part: BodyPartReader) -> tuple[str, str | None]:
    """A part's field name and file name. aiohttp finds neither if one has two semicolons."""
    if part.name is not None:
        return part.name, part.filename
    found = dict(_QUOTED_PARAMETER.findall(part.headers.get("Content-Disposition", "")))
    return found.get("name", ""), found.get("filename")


def _base_name(name: str) -> str:
    """An upload's file name, without folders or unprintable characters."""
    name = name.replace("\\", "/").rpartition("/")[2][-200:]
    return "".join(filter(str.isprintable, name))
