"""From an HTTP request to the route that answers it, and from any failure to a reply."""

import contextlib
import functools
from collections.abc import Sequence
from typing import cast

from aiohttp import web

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.limits import MAX_LINE_BYTES, TOO_MANY_CONNECTIONS
from hiero.daemon.protocol.messages import log
from hiero.daemon.web.apis import apertium, libretranslate, monitoring, moses, own
from hiero.daemon.web.calls import Api, Call, Handler
from hiero.daemon.web.connection import HttpConnection
from hiero.daemon.web.downloads import Downloads
from hiero.daemon.web.fields import Fields, Upload, body_fields, query_fields, read_body
from hiero.daemon.web.gateway import Gateway
from hiero.daemon.web.guard import Guard
from hiero.daemon.web.languages import Pair, named_pairs
from hiero.daemon.web.uploads import Uploads
from hiero.errors import HieroError, missing_library, system_error

_APIS = (libretranslate.API, apertium.API, moses.API, monitoring.API, own.API)
_OF_ONE_MODEL = "/models/{model:.+}"
"""Every route is under this prefix too, for clients that can be given only a server's address."""
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
    "Server": "hiero",
}
_Route = tuple[Api, list[str], Handler]
"""An API, the HTTP methods that it accepts on a path, and their handler."""


class Router:
    """Serves the routes of all the APIs, after checking each request's origin and size."""

    def __init__(
        self, gateway: Gateway, pairs: Sequence[Pair], guard: Guard, uploads: Uploads
    ) -> None:
        self._gateway = gateway
        self._pairs = pairs
        self._guard = guard
        self._downloads = Downloads()
        self._uploads = uploads

    def application(self) -> web.Application:
        paths: dict[str, list[_Route]] = {}
        for api in _APIS:
            for route, handler in api.routes.items():
                methods, path = route.split(" ")
                for start in ("", _OF_ONE_MODEL):
                    paths.setdefault(start + path, []).append((api, methods.split(","), handler))
        paths["/{other:.*}"] = [(libretranslate.API, [], _not_found)]
        application = web.Application(client_max_size=MAX_LINE_BYTES)
        # A model's name may have slashes, so the longest routes are tried first.
        for path, routes in sorted(paths.items(), key=lambda one: (not one[1][0][1], -len(one[0]))):
            application.router.add_route("*", path, functools.partial(self._respond, routes))
        return application

    async def _respond(self, routes: Sequence[_Route], request: web.Request) -> web.Response:
        if request.transport is None:
            raise ConnectionResetError
        connection = cast(HttpConnection, request.transport.get_protocol())
        connection.has_request = True
        fields = Fields({})
        try:
            response = await self._answer(routes, request, fields, connection)
        except Exception as error:
            response = _choose(routes, fields)[0].error_response(_as_request_error(error))
        response.headers.update(_HEADERS)
        connection.extend(response.content_length or 0)
        connection.has_request = False
        if connection.is_last:
            response.force_close()
        return response

    async def _answer(
        self,
        routes: Sequence[_Route],
        request: web.Request,
        fields: Fields,
        connection: HttpConnection,
    ) -> web.Response:
        """Reads a request and calls its handler.

        `fields` is filled in place, since the caller needs it to choose an API for an error reply.
        """
        fields.values |= query_fields(request)
        self._guard.check(request)
        if not connection.admitted:
            raise RequestError("busy", TOO_MANY_CONNECTIONS)
        async with contextlib.AsyncExitStack() as stack:

            async def take_turn() -> None:
                with connection.answering():
                    await stack.enter_async_context(self._uploads.turns)

            body = await read_body(request, take_turn)
            stack.enter_context(connection.answering())
            if not isinstance(body, bytes):
                fields.values |= body
                body = b""
            elif not routes[0][0].reads_own_body:
                fields.values |= body_fields(body, request.content_type)
            _, methods, handler = _choose(routes, fields)
            if methods and request.method.replace("HEAD", "GET") not in methods:
                raise RequestError("bad_method", f"{request.path} takes {' or '.join(methods)}")
            if isinstance(upload := fields.values.get("file"), Upload):
                self._uploads.require_room(upload)
            pairs = named_pairs(self._pairs, request.match_info.get("model"))
            call = Call(request, fields, body, self._gateway, pairs, self._downloads)
            return await handler(call)


def _choose(routes: Sequence[_Route], fields: Fields) -> _Route:
    """Among one path's routes, the one whose selecting field is present, or else the first."""
    return next((route for route in routes if route[0].selecting_field in fields.values), routes[0])


async def _not_found(call: Call) -> web.Response:
    raise RequestError("not_found", "there is no such route")


def _as_request_error(error: Exception) -> RequestError:
    if isinstance(error, OSError) and not isinstance(error, ConnectionError):
        error = system_error(error)
    if isinstance(error, ModuleNotFoundError):
        error = missing_library(error)
    if isinstance(error, HieroError):
        return RequestError(error.code, str(error))
    message = f"unexpected {error!r:.200}"
    if not isinstance(error, ConnectionError):
        log(message)
    return RequestError("internal", message)
