"""A small client for `hiero serve --format jsonl`."""

import contextlib
import json
import os
import socket
from collections.abc import Mapping
from typing import Any, Self

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.json_fields import json_line

Address = str | os.PathLike[str] | tuple[str, int]
"""The path of a Unix socket, or a host and a port."""


class Client:
    """One connection to a daemon, for use by one thread at a time.

    An error reply raises `RequestError`, and the client can be used again. A broken connection, or
    no reply within `timeout` seconds, raises `OSError` and closes the client.
    """

    def __init__(
        self,
        address: Address,
        *,
        token: str | None = None,
        timeout: float | None = None,
        model: str | None = None,
        then: str | None = None,
    ) -> None:
        """`model` names one of the daemon's models. By default the first answers.

        `then` names another, which translates that one's translations.
        """
        self._token, self._model, self._then = token, model, then
        self._socket = connect(address, timeout)
        self._replies = self._socket.makefile("rb")

    def translate(
        self,
        text: str,
        *,
        nbest: int | None = None,
        explain: bool = False,
        terms: Mapping[str, str] | None = None,
        min_confidence: float | None = None,
        context: str | None = None,
        plural: str | None = None,
    ) -> dict[str, Any]:
        """Returns the JSON reply: `text`, `score`, `confidence`, `warnings`, and what options add.

        Without `min_confidence`, the daemon's own minimum holds.
        """
        request = {"text": text, "nbest": nbest, "explain": explain, "terms": dict(terms or {})}
        newer = _given(
            min_confidence=min_confidence, context=context, plural=plural, then=self._then
        )
        return self._ask({**request, **newer}, expect="score")

    def learn(
        self,
        source: str,
        target: str,
        *,
        alignment: str | None = None,
        weight: int = 1,
        context: str | None = None,
        plural: str | None = None,
    ) -> None:
        """Teaches a sentence pair, and returns once it is on disk."""
        lesson = {"source": source, "target": target, "alignment": alignment, "weight": weight}
        self._update("learn", **lesson, **_given(context=context, plural=plural))

    def forget(
        self, source: str, target: str, *, context: str | None = None, plural: str | None = None
    ) -> None:
        self._update(
            "forget", source=source, target=target, **_given(context=context, plural=plural)
        )

    def stats(self) -> dict[str, Any]:
        return self._ask({"op": "stats"}, expect="requests")

    def close(self) -> None:
        self._replies.close()
        self._socket.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _update(self, op: str, **fields: object) -> None:
        self._ask({"op": op, "token": self._token, **fields}, expect="ok")

    def _ask(self, request: Mapping[str, object], expect: str) -> dict[str, Any]:
        """Sends a request and returns its reply. A successful reply has the field `expect`."""
        line = json_line({**request, **_given(model=self._model)})
        try:
            reply = self._exchange(line, expect)
        except BaseException:
            self.close()  # A late reply would be mistaken for the reply to the next request.
            raise
        if "error" in reply:
            raise RequestError(reply["error"]["code"], reply["error"]["message"])
        return reply

    def _exchange(self, request: bytes, expect: str) -> dict[str, Any]:
        with contextlib.suppress(ConnectionError):  # A server that hung up may have said why.
            self._socket.sendall(request)
        line = self._replies.readline()
        if not line.endswith(b"\n"):
            raise ConnectionError("the server closed the connection")
        with contextlib.suppress(ValueError):
            reply = json.loads(line)
            if isinstance(reply, dict) and (expect in reply or "error" in reply):
                return reply
        raise ConnectionError("the server does not answer in JSON; start it with --format jsonl")


def _given(**fields: object) -> dict[str, object]:
    """An older daemon refuses a field that it does not know, even if it is null."""
    return {name: value for name, value in fields.items() if value is not None}


def connect(address: Address, timeout: float | None) -> socket.socket:
    if isinstance(address, tuple):
        return socket.create_connection(address, timeout)
    connection = socket.socket(socket.AF_UNIX)
    try:
        connection.connect(os.fspath(address))
    except OSError as error:
        connection.close()
        error.filename = os.fspath(address)
        raise
    connection.settimeout(timeout)
    return connection
