"""HTTP servers for tests to talk to, always on loopback."""

import contextlib
import http.client
import json
import socket
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from email.message import Message
from urllib.parse import urlencode

from commands import PATIENCE
from serving import running


@dataclass
class Response:
    status: int
    headers: Message
    data: bytes

    @property
    def json(self):
        return json.loads(self.data)


class Site:
    """A running `hiero serve --http`, and a client for it. Making one waits until it listens."""

    def __init__(self, process: subprocess.Popen) -> None:
        self.process = process
        self.others = []
        """The addresses of the server's other services, such as a Unix socket."""
        while "http://" not in (line := process.stderr.readline().decode()):
            assert line.startswith("listening on "), line
            self.others.append(line.split()[-1])
        self.url = line.removeprefix("listening on ").rstrip("\n")
        assert self.url.startswith("http://127.0.0.1:"), line
        self.port = int(self.url.rpartition(":")[2])

    def connect(self) -> socket.socket:
        return socket.create_connection(("127.0.0.1", self.port), PATIENCE)

    def send(self, method: str, path: str, body=None, headers=None) -> Response:
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        with contextlib.closing(connection):
            connection.request(method, path, body, headers or {})
            response = connection.getresponse()
            return Response(response.status, response.headers, response.read())

    def get(self, path: str, headers=None, **query) -> Response:
        return self.send("GET", f"{path}?{urlencode(query)}" if query else path, None, headers)

    def post(self, path: str, headers=None, **fields) -> Response:
        headers = {"Content-Type": "application/json", **(headers or {})}
        return self.send("POST", path, json.dumps(fields), headers)

    def upload(self, path: str, name: str, data: bytes, **fields) -> Response:
        parts = [(f'name="{key}"', value.encode()) for key, value in fields.items()]
        parts.append((f'name="file"; filename="{name}"', data))
        body = b"".join(
            f"--cut\r\nContent-Disposition: form-data; {names}\r\n\r\n".encode() + value + b"\r\n"
            for names, value in parts
        )
        headers = {"Content-Type": "multipart/form-data; boundary=cut"}
        return self.send("POST", path, body + b"--cut--\r\n", headers)

    def translate(self, text: str, source: str = "es", target: str = "en") -> str:
        return self.post("/translate", q=text, source=source, target=target).json["translatedText"]

    def forget(self, source: str, target: str, **fields) -> None:
        reply = self.post("/api", op="forget", source=source, target=target, **fields)
        assert reply.json == {"ok": True}


@contextlib.contextmanager
def hosting(*args: object, **options) -> Iterator[Site]:
    """Runs `hiero serve` with HTTP on a free port."""
    with running("serve", *args, "--http", 0, **options) as process:
        yield Site(process)
