"""What the clients of one running `hiero serve` can count on."""

import contextlib
import os
import signal
import socket
import stat
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from commands import PATIENCE
from serving import children, jsonl, parse_jsonl, read_all, serving, wait_until

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.protocol.limits import MAX_CONNECTIONS


@pytest.fixture(scope="module")
def server(example_model):
    with serving(example_model, "--workers", 2) as started:
        yield started


@pytest.fixture
def client(server):
    """A client, once the server has seen all earlier clients leave."""
    with server.client() as connected:
        wait_until(lambda: connected.stats()["connections"] == 1)
        yield connected


def test_the_socket_is_its_owners_alone(server):
    assert stat.S_IMODE(Path(server.address).stat().st_mode) == 0o600


def test_a_reply_has_just_the_fields_that_need_no_asking(server):
    [reply] = parse_jsonl(server.exchange(b'{"id": "x", "text": "el gato negro"}'))
    assert list(reply) == ["id", "text", "score", "confidence", "warnings"]
    assert (reply["id"], reply["text"]) == ("x", "the black cat")


def test_nbest_is_distinct_and_best_first(client):
    reply = client.translate("el gato negro duerme .", nbest=5)
    texts, scores = ([entry[key] for entry in reply["nbest"]] for key in ("text", "score"))
    assert (len(set(texts)), texts[0]) == (5, reply["text"])
    assert scores == sorted(scores, reverse=True)
    assert reply["nbest"][0]["features"]["words"] == len(texts[0].split(" "))


def test_explain(client):
    reply = client.translate("gato negro zzz", explain=True)
    links = [map(int, link.split("-")) for link in reply["alignment"].split(" ")]
    linked = {reply["source_words"][i]: reply["target_words"][j] for i, j in links}
    assert linked == {"gato": "cat", "negro": "black", "zzz": "zzz"}
    assert reply["unknown"] == ["zzz"]
    words = [word for step in reply["derivation"] for word in step["source"] if type(word) is str]
    assert sorted(words) == ["gato", "negro", "zzz"]


def test_terms_hold_for_one_request(client):
    assert "tomcat" in client.translate("el gato duerme .", terms={"gato": "tomcat"})["text"]
    assert "tomcat" not in client.translate("el gato duerme .")["text"]


def test_updates_are_refused_by_default_and_the_client_goes_on(client):
    for update in (client.learn, client.forget):
        with pytest.raises(RequestError, match="--allow-updates") as caught:
            update("gato", "dog")
        assert caught.value.code == "forbidden"
    assert client.translate("gato")["text"] == "cat"


def test_64_clients_each_get_their_own_replies_in_order(server):
    def converse(number):
        words = [f"w{number}x{line}" for line in range(10)]
        replies = parse_jsonl(server.exchange(jsonl(*({"text": word} for word in words))))
        return [reply["text"] for reply in replies] == words

    with ThreadPoolExecutor(64) as threads:
        assert list(threads.map(converse, range(64))) == [True] * 64


def test_a_client_that_floods_and_never_reads_is_stalled_alone(server, client):
    flood = jsonl({"id": "x" * 10_000, "text": ""}) * 10
    with server.connect() as rude:
        rude.settimeout(0.3)
        with pytest.raises(TimeoutError):
            for _ in range(100):
                rude.sendall(flood)
        assert client.translate("gato")["text"] == "cat"


def test_clients_that_hang_up_leave_nothing_behind(server, client):
    descriptors = Path(f"/proc/{server.process.pid}/fd")
    before = len(list(descriptors.iterdir()))
    for data in (b"", b'{"text": "ga', jsonl({"text": "gato"}) * 500, b"x" * (2 << 20)) * 5:
        with server.connect() as rude:
            rude.sendall(data)
    wait_until(lambda: client.stats()["connections"] == 1)
    wait_until(lambda: len(list(descriptors.iterdir())) == before)
    assert client.stats()["worker_deaths"] == 0


def test_a_connection_past_the_limit_is_told_so(server, client):
    with contextlib.ExitStack() as crowd:
        for _ in range(MAX_CONNECTIONS - 1):
            crowd.enter_context(server.connect())
        wait_until(lambda: client.stats()["connections"] == MAX_CONNECTIONS)
        with server.client() as late, pytest.raises(RequestError) as caught:
            late.stats()
        assert caught.value.code == "busy"


def test_text_over_tcp_with_nobody_reading_the_messages(example_model):
    env = os.environ | {"LC_ALL": "C"}
    with serving(example_model, "--port", 0, "--format", "text", env=env) as server:
        assert server.address[0] == "127.0.0.1"
        assert server.exchange("gato\r\n\n猫".encode()) == "cat\n\n猫\n".encode()
        with server.connect() as connection:  # Causes more warnings than stderr's pipe holds.
            connection.sendall(b"\xff\n" * 1300)
            connection.shutdown(socket.SHUT_WR)
            assert read_all(connection) == "\ufffd\n".encode() * 1300
        with server.client() as client, pytest.raises(ConnectionError, match="--format jsonl"):
            client.translate("gato")


@pytest.mark.parametrize("from_file", [True, False])
def test_updates_need_the_token_and_reach_every_client(model_path, tmp_path, from_file):
    (tmp_path / "token").write_bytes("\ufeffsésamo\r\n".encode())
    args = ("--token-file", tmp_path / "token") if from_file else ()
    env = os.environ | {"HIERO_TOKEN": "overruled" if from_file else "sésamo"}
    with (
        serving(model_path, "--allow-updates", *args, env=env) as server,
        server.client(token="sésamo") as trusted,
        server.client(token="overruled") as other,
    ):
        with pytest.raises(RequestError, match="token"):
            other.learn("gato", "dog")
        trusted.learn("un minino", "a kitty", alignment="0-0 1-1")
        assert other.translate("el minino")["text"] == "the kitty"
        trusted.forget("un minino", "a kitty")
        assert "minino" in other.translate("el minino")["text"]


def test_a_web_page_cannot_post_requests_to_the_port(model_path):
    lesson = jsonl({"op": "learn", "source": "gato", "target": "puss"})
    with serving(model_path, "--port", 0, "--allow-updates") as server, server.client() as client:
        [reply] = parse_jsonl(server.exchange(b"POST / HTTP/1.1\r\nHost: a\r\n\r\n" + lesson))
        assert "--http" in reply["error"]["message"]
        assert client.translate("gato")["text"] == "cat"


@pytest.mark.parametrize("place", [(), ("--port", 0)], ids=["unix", "tcp"])
def test_work_goes_on_for_a_client_that_reads_but_not_for_one_that_left(example_model, place):
    with serving(example_model, "--timeout", 3600, *place) as server:
        [worker] = children(server.process)
        os.kill(worker, signal.SIGSTOP)
        with server.connect() as patient:
            patient.sendall(jsonl({"text": "gato"}))
            patient.shutdown(socket.SHUT_WR)
            patient.settimeout(1.5)
            with pytest.raises(TimeoutError):
                patient.recv(1)
            patient.settimeout(PATIENCE)
            os.kill(worker, signal.SIGCONT)
            assert parse_jsonl(read_all(patient))[0]["text"] == "cat"
        os.kill(worker, signal.SIGSTOP)
        with server.connect() as leaving:
            leaving.sendall(jsonl({"text": "perro"}))
            assert b"bad_json" in server.exchange(b"\n")
        assert parse_jsonl(server.exchange(jsonl({"text": "gato"})))[0]["text"] == "cat"
