"""Pipes stdin through a running daemon, whichever form that daemon speaks."""

import json
import os
import socket
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress

from hiero.daemon.client import Address, connect
from hiero.daemon.protocol.framing import LineBuffer, on_one_line
from hiero.errors import HieroError, InputError

_READ_BYTES = 1 << 16


def pipe_through(
    address: str, fields: Mapping[str, str] | None, report: Callable[[str], None]
) -> int:
    """Writes a reply for each line, and returns how many lines of text failed.

    The lines are JSON requests if `fields` is None. Otherwise they are text, to send with these.
    """
    is_http = address.startswith(("http://", "https://"))
    speaks_json = is_http or _speaks_json(address)
    if not speaks_json and fields != {}:
        raise InputError(f"{address}: this needs a daemon that runs with --format jsonl")
    requests = _lines()
    if wraps := speaks_json and fields is not None:
        requests = (_request(line, fields or {}) for line in requests)
    failed = 0
    for number, reply in enumerate((_post if is_http else _stream)(address, requests), 1):
        if wraps:
            body = json.loads(reply)
            if "error" in body:
                failed += 1
                report(f"line {number}: {body['error']['message']}")
            reply = on_one_line(body.get("text", "")).encode() + b"\n"
        sys.stdout.buffer.write(reply)
        sys.stdout.buffer.flush()
    return failed


def _lines() -> Iterator[bytes]:
    lines = LineBuffer()
    while not lines.ended:
        if data := os.read(sys.stdin.fileno(), _READ_BYTES):
            lines.feed(data)
        else:
            lines.end()
        yield from iter(lines.next_line, None)


def _request(line: bytes, fields: Mapping[str, str]) -> bytes:
    request = {"text": line.decode(errors="replace"), **fields}
    return json.dumps(request, ensure_ascii=False).encode(errors="replace")


def _connect(address: str) -> socket.socket:
    host, _, port = address.rpartition(":")
    is_port = "/" not in address and port.isdecimal() and int(port) < 1 << 16
    place: Address = (host.strip("[]") or "127.0.0.1", int(port)) if is_port else address
    try:
        return connect(place, None)
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot connect to {address}: {cause}") from None


def _speaks_json(address: str) -> bool:
    """Asks on a connection of its own. A daemon for text only translates the question."""
    with _connect(address) as connection, suppress(ValueError, TypeError):
        connection.sendall(b'{"text": ""}\n')
        with connection.makefile("rb") as replies:
            reply = replies.readline()
        if reply.startswith(b"HTTP/"):
            raise InputError(f"{address}: speaks HTTP; write http://{address}")
        return bool({"score", "error"} & {*json.loads(reply)})
    return False


def _stream(address: str, requests: Iterator[bytes]) -> Iterator[bytes]:
    """Sends from a thread, since the daemon reads only while its replies are read."""
    connection, sent, is_all_sent = _connect(address), 0, False

    def send() -> None:
        nonlocal sent, is_all_sent
        with suppress(OSError):
            try:
                for request in requests:
                    sent += 1
                    connection.sendall(request + b"\n")
                is_all_sent = True
            finally:
                connection.shutdown(socket.SHUT_WR)

    threading.Thread(target=send, daemon=True).start()
    received = 0
    with connection.makefile("rb") as replies, suppress(ConnectionResetError):
        while (reply := replies.readline()).endswith(b"\n"):
            received += 1
            yield reply
    if received < sent or not is_all_sent:
        raise HieroError(f"{address}: the daemon closed the connection after {received:,} lines")


def _post(address: str, requests: Iterator[bytes]) -> Iterator[bytes]:
    import http.client

    scheme, _, rest = address.partition("://")
    host, _, path = rest.partition("/")
    kind = http.client.HTTPSConnection if scheme == "https" else http.client.HTTPConnection
    url = "/".join(("", *filter(None, path.split("/")), "api"))
    for request in requests:
        try:
            # The daemon would close a connection that waits long for the next line.
            connection = kind(host)
            connection.request("POST", url, request, {"Content-Type": "application/json"})
            reply = connection.getresponse().read()
            connection.close()
            body = json.loads(reply)
        except (OSError, ValueError, http.client.HTTPException) as error:
            cause = getattr(error, "strerror", None) or "it does not answer as hiero does"
            raise HieroError(f"{address}: {cause}") from None
        if not isinstance(body, dict) or isinstance(body.get("error"), str):
            raise HieroError(f"{address}: it does not answer as hiero does")
        yield reply
