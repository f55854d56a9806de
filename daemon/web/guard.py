"""Refuses requests from other sites' pages, which a browser on this machine may have open."""

import functools
import ipaddress
import socket
from collections.abc import Iterable
from urllib.parse import urlsplit

from aiohttp import web

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.json_fields import quoted

_PRIVATE_DOMAINS = (".internal", ".home.arpa", ".local")


class Guard:
    def __init__(self, local: bool, names: Iterable[str]) -> None:
        """`local` says that only this machine can connect. `names` are the server's host names."""
        self._local = local
        self._serves = functools.lru_cache(maxsize=16)(self._is_ours)
        self._names = {_host_name(name) for name in (*names, "localhost")}
        if not local:
            self._names.add(_host_name(socket.gethostname()))

    def check(self, request: web.Request) -> None:
        host = request.headers.get("Host")  # Every browser sends this header.
        if host is not None and not self._serves(host):
            message = f"this server is not called {quoted(host)}; if it is, see --allow-host"
            raise RequestError("forbidden", message)
        follows_link = request.method == "GET" and request.path == "/"
        if not follows_link and _is_from_another_site(request):
            raise RequestError("forbidden", "requests from the pages of other sites are refused")

    def _is_ours(self, host: str) -> bool:
        """Whether a Host header names this server.

        Other names are refused against DNS rebinding, in which a site points its own name here so
        that the browser takes its page for one of ours.
        """
        name = _host_name(host)
        if name in self._names or name.endswith(".localhost") or _is_address(name):
            return True
        # Containers and small networks use names that nobody can register.
        return not self._local and ("." not in name or name.endswith(_PRIVATE_DOMAINS))


def _is_from_another_site(request: web.Request) -> bool:
    headers = request.headers
    origin = headers.get("Origin")  # Referer would not do, since Weblate sends that too.
    scheme, _, rest = (origin or "").lower().partition("://")
    if scheme.endswith("-extension"):  # A browser extension is a client that the user installed.
        return False
    if site := headers.get("Sec-Fetch-Site"):
        return site not in ("same-origin", "none")
    return origin is not None and rest != headers.get("Host", "").lower()


def _host_name(host: str) -> str:
    try:
        return (urlsplit(f"//{host}").hostname or host).removesuffix(".")
    except ValueError:
        return host


def _is_address(name: str) -> bool:
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True
