"""`hiero client`."""

import os

import pytest
from commands import PATIENCE, run_hiero
from serving import ask, jsonl, parse_jsonl, running, serving
from web import hosting

LINES = '\ufeffel gato\r\n\n{"op":"stats"}\nel perro'
REPLIES = 'the cat\n\n{"op":"stats"}\nthe dog\n'


@pytest.mark.parametrize("options", [(), ("--format", "text"), ("--port", 0)])
def test_text_stays_text_whatever_the_daemon_speaks(example_model, options):
    with serving(example_model, *options) as server:
        address = server.address[1] if "--port" in options else server.address
        done = run_hiero("client", address, stdin=LINES)
        assert (done.returncode, done.stdout) == (0, REPLIES)
        many = run_hiero("client", address, stdin="el gato\n" * 30_000).stdout
        assert many == "the cat\n" * 30_000


def test_it_reaches_an_http_port(example_model):
    with hosting(example_model) as site:
        assert run_hiero("client", site.url, stdin=LINES).stdout == REPLIES
        assert "speaks HTTP" in run_hiero("client", site.port, stdin=LINES).stderr


def test_requests_pass_as_they_are_and_a_failed_line_is_named(example_model):
    with serving(example_model) as server:
        request = jsonl({"id": 7, "text": "el gato"})
        [reply] = parse_jsonl(
            run_hiero("client", server.address, "--format", "jsonl", stdin=request).stdout
        )
        assert (reply["id"], reply["text"]) == (7, "the cat")
        done = run_hiero("client", server.address, "--model", "other", stdin="el gato\n")
        assert (done.returncode, done.stdout, done.stderr[:7]) == (1, "\n", "line 1:")


def test_it_answers_at_once_and_says_when_the_daemon_goes(example_model):
    with serving(example_model) as server, running("client", server.address) as client:
        assert ask(client, b"el gato\n") == b"the cat\n"
        server.process.terminate()
        assert client.wait(PATIENCE) == 1
        assert b"closed the connection after 1 lines" in client.stderr.read()


def test_it_loads_nothing_heavy_and_names_a_missing_daemon(tmp_path):
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    done = run_hiero("client", tmp_path / "none", env=environment)
    assert (done.returncode, "Error: cannot connect to" in done.stderr) == (1, True)
    assert not any(name in done.stderr for name in ("numpy", "asyncio", "hiero.translation"))
