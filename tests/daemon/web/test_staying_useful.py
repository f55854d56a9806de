"""Clients that leave, slow uploads, a damaged model and a full disk leave the server useful."""

import os
import resource
import signal

import pytest
from serving import ENDLESS_TEXT, children, cpu_ticks, jsonl, wait_until
from web import hosting

PAIR = {"source": "es", "target": "en"}


def head(path, kind, length):
    lines = f"POST {path} HTTP/1.1", "Host: localhost", f"Content-Type: {kind}"
    return "\r\n".join((*lines, f"Content-Length: {length}", "", "")).encode()


def test_the_work_of_a_client_that_left_is_dropped(example_model):
    with hosting(example_model, "--timeout", 3600) as site:
        [worker] = children(site.process)
        body, idle = jsonl({"text": ENDLESS_TEXT}), cpu_ticks(worker)
        with site.connect() as leaving:
            leaving.sendall(head("/api", "application/json", len(body)) + body)
            wait_until(lambda: cpu_ticks(worker) > idle + 2)
            os.kill(worker, signal.SIGSTOP)
        assert site.translate("gato") == "cat"
        assert site.post("/api", op="stats").json["worker_deaths"] == 0


def test_a_form_without_a_file_does_not_wait_for_uploads(site):
    kind = "multipart/form-data; boundary=cut"
    start = b'--cut\r\nContent-Disposition: form-data; name="file"; filename="a.txt"\r\n\r\n'
    with site.connect() as first, site.connect() as second, site.connect() as third:
        for stalled in (first, second, third):
            stalled.sendall(head("/translate_file", kind, 1 << 20) + start + b"gato " * 20_000)
        assert site.get("/health").status == 200
        response = site.upload("/translate", "", b"", q="gato", **PAIR)
        assert response.json["translatedText"] == "cat"
        for stalled in (first, second, third):
            stalled.setblocking(False)
            with pytest.raises(BlockingIOError):  # It has not been dropped for being slow.
                stalled.recv(1)


@pytest.mark.parametrize("name", ["a; b.txt", "a; b; c.txt", "a;;;.txt"])
def test_a_file_name_may_have_semicolons(site, name):
    url = site.upload("/translate_file", name, b"gato\n", **PAIR).json["translatedFileUrl"]
    assert site.get(url.removeprefix(site.url)).data == b"cat\n"


def test_health_fails_for_as_long_as_the_model_cannot_translate(raw_path):
    with hosting(raw_path) as site:
        moved = (raw_path / "grammar.sqlite").rename(raw_path / "moved")
        (raw_path / "grammar.sqlite").write_bytes(b"junk" * 1000)
        assert site.post("/api", text="gato").json["error"]["code"] == "bad_model"
        response = site.get("/health")
        assert (response.status, "grammar.sqlite" in response.data.decode()) == (503, True)
        moved.rename(raw_path / "grammar.sqlite")
        assert site.get("/health").status == 200


def test_a_model_that_cannot_translate_is_not_served(run_hiero, raw_path):
    (raw_path / "checksums.json").unlink()
    (raw_path / "text" / "source.json").unlink()
    done = run_hiero("serve", raw_path, "--http", 0)
    assert (done.returncode, "listening" in done.stderr) == (1, False)
    assert "source.json" in done.stderr


def test_a_file_size_limit_gives_documented_errors_until_it_is_lifted(raw_path):
    with hosting(raw_path, "--allow-updates") as site:
        assert site.post("/suggest", q="El zorro.", s="The fox.", **PAIR).status == 200
        processes = site.process.pid, *children(site.process)
        for pid in processes:
            resource.prlimit(pid, resource.RLIMIT_FSIZE, (1, resource.RLIM_INFINITY))
        assert site.upload("/translate_file", "a.txt", b"gato\n", **PAIR).status == 507
        assert site.post("/suggest", q="El lobo.", s="The wolf.", **PAIR).status == 500
        # SQLite tells a full disk, but takes this limit or a quota for any failed write.
        for op in ("learn", "forget", "add_term"):
            response = site.post("/api", op=op, source="El zorro.", target="The fox.")
            assert (response.status, response.json["error"]["code"]) == (500, "failed")
        assert site.translate("El zorro.") == "The fox."
        for pid in processes:
            resource.prlimit(pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
        assert site.post("/suggest", q="El lobo.", s="The wolf.", **PAIR).status == 200


def test_a_budget_refuses_a_file_that_it_has_no_room_for(raw_example_model):
    with hosting(raw_example_model, "--memory", "220M") as site:
        assert site.upload("/translate_file", "a.md", b"- 1\n" * 100, **PAIR).status == 200
        response = site.upload("/translate_file", "a.md", b"- 1\n" * 200_000, **PAIR)
        assert (response.status, "--memory leaves" in response.json["error"]) == (400, True)
