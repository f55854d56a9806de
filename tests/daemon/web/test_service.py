"""HTTP keeps the socket's guarantees: limits, slow clients, monitoring and a clean stop."""

import asyncio
import contextlib
import json
import os
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
from commands import PATIENCE
from serving import children, read_all, socket_path, wait_until
from web import hosting

from hiero.daemon.client import Client
from hiero.daemon.protocol import limits
from hiero.daemon.web.connection import HttpConnection


def metrics(site):
    lines = site.get("/metrics").data.decode().splitlines()
    return {name: float(value) for name, value in (x.split(" ") for x in lines if x[0] != "#")}


def test_health_and_metrics(site):
    assert site.get("/health").json == {"status": "ok"}
    before = metrics(site)
    site.translate(["gato", "perro"])
    site.post("/api", text=5)
    after = metrics(site)
    names = ("hiero_requests_total", "hiero_translated_total", "hiero_errors_total")
    assert [after[name] - before[name] for name in names] == [3, 2, 1]
    assert after['hiero_model_pairs{model="es-he"}'] == 400
    assert after['hiero_latency_seconds{quantile="0.5"}'] > 0


def test_64_clients_each_get_their_own_replies(site):
    batches = [[f"w{client}x{line}" for line in range(3)] for client in range(64)]
    with ThreadPoolExecutor(64) as threads:
        assert list(threads.map(site.translate, batches)) == batches


@pytest.mark.parametrize(
    ("body", "headers", "cause"),
    [
        (b'{"q": ', {"Content-Type": "application/json"}, "not JSON"),
        (b'{"q": ' + b"[" * 99 + b"]" * 99 + b"}", {}, "nested"),
        (b"a=1&" * 999, {}, "fields"),
        (b"q=" + b"a" * limits.MAX_LINE_BYTES, {}, "1 MiB"),
        ([b"a" * 4096] * 257, {}, "1 MiB"),
        (b"", {"Content-Length": str(1 << 40)}, "1 MiB"),
        (b"junk", {"Content-Type": "multipart/form-data; boundary=b"}, "malformed"),
        (b"junk", {"Content-Type": "multipart/form-data"}, "malformed"),
    ],
    ids=range(8),
)
def test_bad_bodies(site, body, headers, cause):
    response = site.send("POST", "/translate", body, headers)
    assert (response.status, cause in response.json["error"]) == (400, True)


def test_a_file_past_the_limit(site):
    response = site.upload("/api/texts", "a.txt", b"a" * (limits.MAX_FILE_BYTES + 1))
    assert response.json["error"]["code"] == "too_large"


def test_what_is_not_ours_is_not_found(site):
    for path in ("/nothing", "/page/..%2Fservice.py", "/page/../service.py", "/page/absent.js"):
        assert site.get(path).status == 404
    with site.connect() as connection:
        connection.sendall(b"\x16\x03\x01 not HTTP\r\n\r\n")
        assert b" 400 " in read_all(connection).partition(b"\r\n")[0]


def test_a_connection_past_the_limit_is_told_so(site):
    wait_until(lambda: metrics(site)["hiero_connections"] == 1)
    with contextlib.ExitStack() as crowd:
        for _ in range(limits.MAX_CONNECTIONS):
            crowd.enter_context(site.connect())
        wait_until(lambda: site.get("/listPairs").status == 503)
    wait_until(lambda: site.get("/health").status == 200)


def test_a_slow_client_is_dropped_but_a_slow_answer_is_waited_for(monkeypatch):
    monkeypatch.setattr(limits, "CLIENT_PATIENCE_SECONDS", 0.02)

    class Transport:
        aborted = False

        def abort(self):
            self.aborted = True

    async def main():
        transport = Transport()
        connection = HttpConnection(asyncio.Protocol(), lambda _: True, lambda _: None)
        connection.connection_made(transport)
        with connection.answering():
            await asyncio.sleep(0.05)
        assert not transport.aborted
        for _ in range(10):
            connection.data_received(b"a")
            await asyncio.sleep(0.01)
        assert transport.aborted

    asyncio.run(main())


def test_beside_a_socket_without_updates_and_then_a_clean_stop(example_model):
    with (
        socket_path() as path,
        hosting(example_model, "--socket", path, "--format", "jsonl") as site,
        site.connect() as idle,
        site.connect() as busy,
    ):
        with Client(path) as client:
            assert client.translate("gato")["text"] == site.translate("gato") == "cat"
            assert client.stats()["translated"] == 2
        refusal = site.post("/suggest", q="a", s="b", source="es", target="en")
        assert (refusal.status, "--allow-updates" in refusal.json["error"]) == (403, True)

        [worker] = children(site.process)
        os.kill(worker, signal.SIGSTOP)
        busy.sendall(b"GET /translate?q=perro&langpair=es|en HTTP/1.1\r\nHost: localhost\r\n\r\n")
        assert site.get("/health").status == 200  # By now a worker has been given the request.
        site.process.terminate()
        assert read_all(idle) == b""
        os.kill(worker, signal.SIGCONT)
        reply = json.loads(read_all(busy).partition(b"\r\n\r\n")[2])
        assert reply["responseData"]["translatedText"] == "dog"
        assert (site.process.wait(PATIENCE), site.process.stderr.read()) == (0, b"")
        assert not path.exists()


def test_an_overrun_is_a_504_and_the_server_goes_on(example_model):
    with hosting(example_model, "--timeout", 2) as site:
        os.kill(children(site.process)[0], signal.SIGSTOP)
        response = site.post("/api", text="gato")
        assert (response.status, response.json["error"]["code"]) == (504, "timeout")
        assert site.get("/health").status == 200


def test_a_stop_refuses_what_stays_queued_and_a_second_signal_waits_for_nothing(example_model):
    request = b"GET /translate?q=a&langpair=es|en HTTP/1.1\r\nHost: localhost\r\n\r\n"
    with hosting(example_model) as site, site.connect() as begun, site.connect() as queued:
        os.kill(children(site.process)[0], signal.SIGSTOP)
        for connection in (begun, queued):
            connection.sendall(request)
            assert site.get("/health").status == 200
        site.process.terminate()
        assert read_all(queued).startswith(b"HTTP/1.1 503")
        site.process.terminate()
        assert (site.process.wait(PATIENCE), site.process.stderr.read()) == (0, b"")
