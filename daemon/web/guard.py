"""Keeps the pages of other sites, which a browser on this machine may have open, from the model."""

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
        """`names` are those that clients may call the server by, besides its addresses."""
        self._local = local
        self._serves = functools.lru_cache(maxsize=16)(self._is_ours)
        self._names = {_host_name(name) for name in (*names, "localhost")}
        if not local:
            self._names.add(_host_name(socket.gethostname()))

    def check(self, request: web.Request) -> None:
        host = request.headers.get("Host")  # Every browser sends one.
        if host is not None and not self._serves(host):
            message = f"this server is not called {quoted(host)}; if it is, see --allow-host"
            raise RequestError("forbidden", message)
        follows_link = request.method == "GET" and request.path == "/"
        if not follows_link and _is_from_another_site(request):
            raise RequestError("forbidden", "requests from the pages of other sites are refused")

    def _is_ours(self, host: str) -> bool:
        """A name that a stranger's DNS could point here would make their page ours (rebinding)."""
        name = _host_name(host)
        if name in self._names or name.endswith(".localhost") or _is_address(name):
            return True
        # Containers and small networks use names that nobody can register.
        return not self._local and ("." not in name or name.endswith(_PRIVATE_DOMAINS))


def _is_from_another_site(request: web.Request) -> bool:
    headers = request.headers
    origin = headers.get("Origin")  # Not Referer, which Weblate sends too.
    scheme, _, rest = (origin or "").lower().partition("://")
    if scheme.endswith("-extension"):  # The user installed it, as they would any other client.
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
