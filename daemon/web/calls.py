"""What a route is given, and what it gives back."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass
from urllib.parse import quote

from aiohttp import web

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.json_fields import json_line, load_object
from hiero.daemon.web.downloads import Downloads
from hiero.daemon.web.fields import Fields, Upload, header_token
from hiero.daemon.web.gateway import Gateway, Json
from hiero.daemon.web.languages import Pair, named_pairs, with_chains

_STATUSES = {
    **dict.fromkeys(("bad_json", "bad_request", "bad_input", "too_large"), 400),
    "forbidden": 403,
    "not_found": 404,
    "bad_method": 405,
    "busy": 503,
    "timeout": 504,
    "disk_full": 507,
}


@dataclass(frozen=True)
class Call:
    """One HTTP request, with the parts of the server that its handler may need."""

    request: web.Request
    fields: Fields
    body: bytes
    gateway: Gateway
    served: Sequence[Pair]
    """The models that the request's path reaches."""
    downloads: Downloads

    def body_object(self) -> Json:
        return load_object(self.body.decode("utf-8-sig", "surrogateescape"))

    @property
    def pairs(self) -> Sequence[Pair]:
        """The models to choose from by language: all of those, or the one in the field `model`."""
        return named_pairs(self.served, self.fields.optional("model"))

    @property
    def routes(self) -> Sequence[Pair]:
        """`pairs`, and the chains of two of them. A chain translates, but cannot be taught."""
        return with_chains(tuple(self.pairs))

    @property
    def token(self) -> str | None:
        """The token for updates, from the Authorization header or the field `api_key`."""
        return header_token(self.request) or self.fields.optional("api_key")

    @property
    def min_confidence(self) -> float:
        """The field of that name, or else the server's default."""
        given = self.fields.fraction("min_confidence")
        return self.gateway.parser.defaults.min_confidence if given is None else given


Handler = Callable[[Call], Awaitable[web.Response]]


@dataclass(frozen=True)
class Api:
    routes: Mapping[str, Handler]
    """The handlers, keyed by their methods and path, as in "GET,POST /translate"."""
    error_response: Callable[[RequestError], web.Response]
    selecting_field: str | None = None
    """On a path that two APIs share, a request with this field goes to this API."""
    reads_own_body: bool = False
    """Whether the handlers parse `Call.body` themselves. A multipart form is always parsed."""


def json_response(
    value: Mapping[str, object] | Sequence[object], status: int = 200
) -> web.Response:
    return web.Response(
        body=json_line(value), status=status, content_type="application/json", charset="utf-8"
    )


def http_status(error: RequestError) -> int:
    return _STATUSES.get(error.code, 500)


def file_response(file: Upload) -> web.Response:
    """A file that browsers save and never show, since uploaded HTML would run with our origin."""
    disposition = f"attachment; filename*=UTF-8''{quote(file.name, safe='')}"
    return web.Response(
        body=file.data,
        content_type="application/octet-stream",
        headers={"Content-Disposition": disposition},
    )
