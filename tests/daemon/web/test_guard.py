"""Who may read and teach over HTTP. Other sites appear only as names in headers."""

import os
import xmlrpc.client

import pytest
from aiohttp.test_utils import make_mocked_request
from web import hosting

from hiero.daemon.protocol.errors import RequestError
from hiero.daemon.web.guard import Guard

LESSON = {"q": "gato", "s": "puss", "source": "es", "target": "en"}


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://other.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
        {"Host": "other.example", "Origin": "http://other.example"},
        {"Host": "127.0.0.1.other.example", "Sec-Fetch-Site": "same-origin"},
    ],
)
def test_another_sites_page_can_neither_teach_nor_read(site, headers):
    pair = {"source": "gato", "target": "puss"}
    for response in (
        site.post("/suggest", headers, **LESSON),
        site.post("/api", headers, op="learn", **pair),
        site.send("POST", "/RPC2", xmlrpc.client.dumps((pair,), "updater"), headers),
        site.get("/translate", headers, q="gato", langpair="es|en"),
    ):
        assert response.status == 403
        assert "Access-Control-Allow-Origin" not in response.headers
    assert site.translate("gato") == "cat"


@pytest.mark.parametrize("host", ["localhost:80", "[::1]:80", "LOCALHOST.", "mt.example"])
def test_our_own_names_are_served(site, host):
    assert site.get("/languages", {"Host": host, "Origin": f"http://{host}"}).status == 200


def test_a_link_may_lead_to_the_page_but_no_frame_may_hold_it(site):
    response = site.get("/", {"Sec-Fetch-Site": "cross-site"})
    assert response.status == 200
    assert "frame-ancestors 'none'" in response.headers["Content-Security-Policy"]


def test_a_get_teaches_nothing(site):
    assert site.get("/suggest", **LESSON).status == 405


def test_off_loopback_only_names_that_nobody_can_register_are_ours_too():
    def check(host, local):
        Guard(local, ()).check(make_mocked_request("GET", "/languages", {"Host": host}))

    for host in ("hiero:5000", "box.internal"):
        check(host, local=False)
    for host, local in (("hiero:5000", True), ("other.example", False)):
        with pytest.raises(RequestError, match="--allow-host"):
            check(host, local)


def test_the_token_is_needed_to_teach_in_every_api(model_path):
    with hosting(model_path, "--allow-updates", env=os.environ | {"HIERO_TOKEN": "open"}) as site:
        pair = {"source": "gato", "target": "puss"}
        for key in (None, "", "wrong"):
            assert site.post("/suggest", api_key=key, **LESSON).status == 403
            assert site.post("/api", op="add_term", token=key, **pair).status == 403
        with pytest.raises(xmlrpc.client.Fault, match="token"):
            xmlrpc.client.ServerProxy(f"{site.url}/RPC2").updater(pair)
        assert site.translate("gato") == "cat"

        assert site.post("/suggest", api_key="open", **LESSON).status == 200
        assert site.post("/suggest", {"Authorization": "Bearer open"}, **LESSON).status == 200
        xmlrpc.client.ServerProxy(site.url.replace("//", "//any:open@") + "/RPC2").updater(pair)
        assert site.post("/api", op="stats").json["learned"] == 3
        assert site.translate("gato") == "puss"
